use jmlaw_syntax::{decode_escapes, is_identifier, scan_for_jml, scan_package, scan_top_level_types};

#[test]
fn the_package_is_read_from_the_head() {
    for (text, package) in [
        ("\u{feff}/* package x; */ // package y;\r@A({\"package z;\"}) package a . /* */ b;", "a.b"),
        (r"p\u0061ckage caf\u00e9;", "café"),
        ("import a.B; class C { }", ""),
    ] {
        assert_eq!(scan_package(text), package, "{text}");
    }
}

#[test]
fn only_top_level_types_are_listed() {
    let names = |text| scan_top_level_types(text).iter().map(|name| name.as_str()).collect::<Vec<_>>();
    let text = r#"import a.record.B; @A(B.class) class C { class D { char c = '}'; String s = "}\"}"; /* } */ } }
        record E(int a) { } @interface F { } enum \u0047 { } /*@ model class H { class I { } } @*/"#;
    assert_eq!(names(text), ["C", "E", "F", "G", "H"]);
    assert_eq!(names("class Helper { } void main() { }"), [""; 0]);
}

#[test]
fn jml_is_found_only_where_it_is_jml() {
    for text in ["//@ pure", "/*+KEY@ pure */", r"//\u0040 pure"] {
        assert!(scan_for_jml(text), "{text}");
    }
    for text in ["//@Override", "String s = \"//@ pure\";", "/* //@ pure */", "/**@see A */ @B class C { }"] {
        assert!(!scan_for_jml(text), "{text}");
    }
}

#[test]
fn escapes_are_decoded_unless_their_backslash_is_quoted() {
    assert_eq!(decode_escapes(r"\u0041 \\u0041 \\\u0041 \ud83d\ude00 \ud83d \u00"), r"A \\u0041 \\A 😀 \ud83d \u00");
}

#[test]
fn a_name_is_no_keyword_and_no_literal() {
    assert!(["a1", "$", "été", "record", "€"].into_iter().all(is_identifier));
    assert!(!["", "1a", "a b", "a.b", "class", "null", "_", "a\u{200b}"].into_iter().any(is_identifier));
}
