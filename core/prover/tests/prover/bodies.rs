//! What is known at a place in a body, and during construction.

use jmlaw_prover::{Moments, Prover, Verdict, holds_during_construction};
use jmlaw_syntax::ClauseKind;

use crate::check_table;
use crate::support::{behind, class, program};

/// Whether the expression behind `/*?*/` is true there, or, behind `/*!*/`, the invariants hold.
fn ask(body: &str) -> Verdict {
    let program = program(&format!(
        "class T {{
            //@ invariant left == right;
            int left, right; volatile int shared; /*@ nullable @*/ T next;
            //@ requires 0 <= n && n < 100;
            void m(int n, int k, long l, Object o, /*@ nullable @*/ T t, int[] a) {{ {body} }}
            void clear() {{ left = 0; right = 0; }}
            native void unknown();
            int size() {{ return left; }}
            static void ask(boolean question) {{ }}
            boolean flag; void tell(boolean question) {{ }}
            static int count;
            static class Late {{ static int seen; static {{ count = 2; }} static void touch() {{ }} }}
        }}"
    ));
    let is_about_invariants = body.contains("/*!*/");
    let place = behind(&program, if is_about_invariants { "/*!*/" } else { "/*?*/" });
    let mut prover = Prover::before(place).unwrap();
    let claim =
        if is_about_invariants { prover.invariants_hold(class(&program, "T"), None) } else { prover.claim(place) };
    prover.prove(&claim)
}

#[test]
fn code_wraps_around() {
    let rows = [
        ("yes", "ask(/*?*/n + 1 > n);"),
        ("no", "ask(/*?*/k + 1 > k);"),
        ("no", "ask(/*?*/l + 1 > l);"),
        ("yes", "ask(/*?*/k + 1L > k && k + 1 - 1 == k && l + k - l == k);"),
        ("no", "if (k > 0) ask(/*?*/k * 2 > 0);"),
        ("no", "if (k < 0) ask(/*?*/-k > 0);"),
        ("yes", "byte b = 127; b++; b += 1; ask(/*?*/b == -127);"),
        ("no", "ask(/*?*/n / k == n / k);"),
    ];
    check_table(&rows, ask);
}

#[test]
fn tests_on_the_way_are_known_until_a_write() {
    let rows = [
        ("yes", "if (t == null) return; ask(/*?*/t != null && o != null);"),
        ("yes", "if (k < 0) throw new Error(); else if (k > 9) k = 9; ask(/*?*/k >= 0 && k < 10);"),
        ("yes", "ask(t != null && (/*?*/t.left == t.left));"),
        ("yes", "while (k > 5) { ask(/*?*/k > 0); k--; }"),
        ("yes", "while (k > 5) k--; ask(/*?*/k <= 5);"),
        ("unknown", "while (k > 5) { if (l > 0) break; k--; } ask(/*?*/k <= 5);"),
        ("unknown", "while (k > 5) { ask(/*?*/n >= 0); n--; }"),
        ("unknown", "do { ask(/*?*/n >= 0); } while (n-- > -5);"),
        ("unknown", "try { n = -1; unknown(); n = 1; } catch (Error e) { ask(/*?*/n >= 0); }"),
        ("unknown", "switch (k) { case 1: n = -1; case 2: ask(/*?*/n >= 0); }"),
        ("no", "if (left > 0) { t.left = 0; ask(/*?*/left > 0); }"),
        ("yes", "if (left > 0) { right = 0; a[0] = 0; size(); ask(/*?*/left > 0); }"),
        ("no", "if (left > 0) { clear(); ask(/*?*/left > 0); }"),
        ("unknown", "if (left > 0) { unknown(); ask(/*?*/left > 0); }"),
        ("no", "if (shared > 0) ask(/*?*/shared > 0);"),
        ("no", "if (left > 0) { Runnable later = () -> ask(/*?*/left > 0); }"),
        ("no", "new Object() { void m(int other) { ask(/*?*/other == n); } };"),
        ("no", "if (o instanceof T) next = (T) o; else ask(/*?*/o == null);"),
        ("no", "ask(/*?*/left == right);"),
    ];
    check_table(&rows, ask);
}

#[test]
fn much_unrelated_code_does_not_hide_the_answer() {
    let noise: String = (0..60)
        .map(|i| {
            format!(
                "String s{i} = \"a{i}\" + l; T t{i} = new T(); if (t{i}.size() > s{i}.length()) right += t{i}.left; "
            )
        })
        .collect();
    let [certain, doubtful] =
        ["n < 100", "n < 99"].map(|test| format!("{noise} if (o instanceof T) ask(/*?*/{test});"));
    check_table(&[("yes", &certain), ("no", &doubtful)], ask);
}

#[test]
fn invariants_hold_at_a_call_unless_they_were_just_broken() {
    let rows = [
        ("yes", "/*!*/size();"),
        ("no", "left = n; /*!*/size();"),
        ("yes", "left = n; right = n; /*!*/size();"),
        ("yes", "unknown(); for (int i = 0; i < n; i++) { unknown(); /*!*/size(); }"),
        ("unknown", "for (int i = 0; i < n; i++) { /*!*/size(); left++; }"),
    ];
    check_table(&rows, ask);
}

#[test]
fn a_subclass_has_default_values_when_the_superclass_is_built() {
    let ask = |text: &str| {
        let (members, predicate) = text.split_once(" ~ ").unwrap();
        let program = program(&format!(
            "class B {{ int size; Integer boxed; {members} void grow() {{ }} }}
             class C extends B {{
                 //@ invariant {predicate};
                 int rate = 3; double share = 1; Integer own = 1;
                 C() {{ super(5); size = 9; }}
                 void grow() {{ rate = -1; }}
             }}"
        ));
        let (base, subclass) = (class(&program, "B"), class(&program, "C"));
        let predicate = program.own_clauses(subclass, ClauseKind::Invariant)[0].predicate().unwrap();
        holds_during_construction(&program, predicate, base, subclass, Moments::ReturnsAndCalls)
    };
    let rows = [
        ("yes", "B(int n) { } ~ rate >= 0 && share >= 0 && own == null"),
        ("no", "B(int n) { } ~ rate > 0"),
        ("no", "B(int n) { } ~ own.intValue() > -1"),
        ("no", "B(int n) { } ~ size == 9"),
        ("yes", "B(int n) { size = n; } B() { } ~ size == 5"),
        ("yes", "B(int n) { boxed = Integer.valueOf(0); } ~ boxed.intValue() > -1"),
        ("yes", "{ boxed = 2; } B(int n) { if (n > 9) return; size = boxed; } ~ size == 2"),
        ("no", "B(int n) { this(); size = 1; } B() { } ~ size == 1"),
        ("no", "B(int n) { grow(); } ~ rate >= 0"),
        ("no", "B(int n) { set(); } void set() { size = 1; } ~ size == 1"),
        ("yes", "B(int n) { set(); } private /*@ helper @*/ void set() { size = 1; } ~ size == 1"),
        ("yes", "B(int n) { System.out.println(new java.util.ArrayList<String>()); } ~ rate == 0"),
        ("unknown", "B(int n) { tell(this); } static native void tell(B b); ~ rate == 0"),
    ];
    check_table(&rows, ask);
}

#[test]
fn a_static_member_may_initialise_its_class() {
    let rows = [
        ("yes", "count = 1; int y = Integer.MAX_VALUE; ask(/*?*/count == 1);"),
        ("unknown", "count = 1; int y = Late.seen; ask(/*?*/count == 1);"),
        ("unknown", "count = 1; Late.touch(); ask(/*?*/count == 1);"),
        ("unknown", "Late.seen = count = 1; ask(/*?*/count == 1);"),
        ("unknown", "count = 1; int[] y = { Late.seen }; ask(/*?*/count == 1);"),
        ("unknown", "Object old = System.out; System.setOut(null); ask(/*?*/old == System.out);"),
    ];
    check_table(&rows, ask);
}

#[test]
fn an_object_is_checked_after_the_arguments() {
    let rows = [
        ("no", "t.tell(/*?*/t != null);"),
        ("no", "t.flag = /*?*/t != null;"),
        ("no", "a[k] = (/*?*/k >= 0) ? 1 : 0;"),
        ("yes", "t.tell(true); a[k] = 0; ask(/*?*/t != null && k >= 0);"),
    ];
    check_table(&rows, ask);
}
