use jmlaw_syntax::encoding::Encoding;

fn encoding(label: &str) -> Encoding {
    Encoding::for_label(label).expect(label)
}

#[test]
fn files_are_read_and_written_back_as_they_were() {
    let samples: [(&str, &[u8], &str); 13] = [
        ("utf8", b"\xC3\xA9", "é"),
        ("UTF-8", b"\xEF\xBB\xBFa", "a"),
        ("UTF-16", b"\xFF\xFEa\0", "a"),
        ("UTF-16", b"\0a", "a"),
        ("UTF-16LE", b"\x3D\xD8\x00\xDE", "😀"),
        ("ISO8859_1", b"\x80\xE9", "\u{80}é"),
        ("ISO-8859-15", b"\xA4", "€"),
        ("Cp1252", b"\x80", "€"),
        ("windows-1251", b"\xDF", "Я"),
        ("SJIS", b"\x95\x5C", "表"),
        ("EUC_JP", b"\xA4\xA2", "あ"),
        ("GBK", b"\xD6\xD0", "中"),
        ("Big5", b"\xA4\xA4", "中"),
    ];
    for (label, bytes, text) in samples {
        let decoded = encoding(label).decode(bytes).unwrap();
        assert_eq!(decoded.text, text, "{label}");
        assert_eq!(decoded.encoding.encode(text).unwrap(), bytes, "{label}");
    }
}

#[test]
fn bytes_that_do_not_fit_are_named() {
    let error = |label, bytes| encoding(label).decode(bytes).unwrap_err().to_string();
    assert_eq!(error("UTF-8", b"a\r\nb\xF6c"), "at line 2, byte offset 4: the byte 0xF6 is not valid in UTF-8");
    assert_eq!(error("ascii", b"a\x80"), "at line 1, byte offset 1: the byte 0x80 is not valid in US-ASCII");
    assert!(error("Shift_JIS", b"a\x87\x90").starts_with("at line 1, byte offset 1: Shift_JIS has two codes"));
}

#[test]
fn a_character_that_does_not_fit_is_named() {
    let error = encoding("latin1").encode("a€").unwrap_err();
    assert_eq!((error.offset, error.to_string().as_str()), (1, "ISO-8859-1 cannot hold the character `€` (U+20AC)"));
    assert!(encoding("Shift_JIS").encode("¥").is_err());
}

#[test]
fn an_unknown_label_is_none() {
    assert_eq!(["", "UTF-9", "cp99999", "ISO-2022-KR"].map(Encoding::for_label), [None; 4]);
}
