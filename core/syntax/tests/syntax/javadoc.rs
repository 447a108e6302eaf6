use crate::Code;

fn links(comment: &str) -> Vec<String> {
    let code = Code::class(&format!("{comment}\nvoid m() {{ }}"));
    let doc = &code.tree.node(code.all("Method")[0]).modifiers().unwrap().doc;
    doc.iter().map(|&link| code.shape(link)).collect()
}

#[test]
fn tags_give_their_references() {
    let comment = "/** {@link a.B label}, {@linkplain\n * #f(int[] x,\n * C...)}, {@value java.base/D#E}.
         * @see F#g()
         * @param <T> a type
         * @param x a number
         * @throws G always
         * @exception H<p>never */";
    let expected =
        ["MemberLink(Select(a))", "MemberLink(ArrayType(int), ArrayType(C))", "MemberLink(D)", "MemberLink(F)"];
    assert_eq!(links(comment), [&expected[..], &["T", "x", "MemberLink(G)", "MemberLink(H)"]].concat());
}

#[test]
fn markdown_links_count_and_code_does_not() {
    let comment = "/// [A], [text][B#c], [site](index.html), `[D]`, e[i]\n/// @param x a number";
    assert_eq!(links(comment), ["MemberLink(A)", "MemberLink(B)", "x"]);
}

#[test]
fn prose_and_malformed_tags_give_nothing() {
    let comment =
        "/** {@code {@link A}} mail@see B {@link } {@link #f(} [C]\n * @see \"A book\"\n * @see <a>\n * @param */";
    assert_eq!(links(comment), [""; 0]);
}
