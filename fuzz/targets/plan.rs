//! Any plan, checked against the program in `fuzz/program`, applies, is refused or is rejected: jmlaw never breaks.
#![no_main]

use jmlaw_engine::{PlanText, Request, SourceRoot, run};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // A table cannot stand twice, so the plan cannot name folders of its own.
    let text = format!("{text}\n[project]\n");
    let response = run(&Request {
        base: env!("CARGO_MANIFEST_DIR").into(),
        roots: vec![SourceRoot { path: "program".into(), ..SourceRoot::default() }],
        plan_text: Some(PlanText { origin: "plan".into(), text }),
        ..Request::default()
    });
    assert!(response.exit_code <= 2, "{}", response.message);
});
