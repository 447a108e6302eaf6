use jmlaw_laws::{Entry, Key, ProvisoEntry, Shape, Step, Value};

use super::{Document, Plan, plan_text};
use crate::failure::{Failure, Problem};

fn catalogue() -> Vec<Entry> {
    const CLASS: Key = Key::required("class", Shape::Text);
    const LAW_KEYS: &[Key] = &[
        CLASS,
        Key::required("to", Shape::Text).optional(),
        Key::required("case", Shape::Position).optional(),
        Key::required("abstract", Shape::Flag).optional(),
    ];
    const RULE_KEYS: &[Key] = &[Key::required("classes", Shape::List)];
    let proviso = |name, is_assumable| ProvisoEntry { name, statement: "", is_assumable };
    let law = |name, provisos| Entry { name, inverse: Some(name), summary: "", keys: LAW_KEYS, provisos };
    vec![
        law("change-visibility", vec![proviso("no-reflection", true), proviso("name-is-free", false)]),
        law("touch", Vec::new()),
        Entry { name: "extract", inverse: None, summary: "", keys: RULE_KEYS, provisos: Vec::new() },
    ]
}

fn read(text: &str) -> Result<Plan, Failure> {
    Plan::read(&Document { name: "plan.toml".into(), text: text.into() }, &catalogue())
}

fn steps(text: &str) -> Vec<Step> {
    read(text).unwrap().steps.into_iter().map(|planned| planned.step).collect()
}

fn problem(text: &str) -> Problem {
    match read(text) {
        Err(Failure::Unusable(problem)) => *problem,
        other => panic!("{text} gave {other:?}"),
    }
}

#[test]
fn loose_spellings_give_the_clean_step() {
    let typed =
        "[[Step]]\nLaw = ' Change_Visibility'\nclass = ' a.B '\nto = 'Protected'\ncase = '2'\nabstract = 'True'";
    let clean = Step::new("change-visibility").with("class", "a.B").with("to", "protected");
    assert_eq!(steps(typed), [clean.with("case", 2).with("abstract", true)]);
}

#[test]
fn each_mistake_is_reported_at_its_place() {
    let mistakes = [
        ("step = [{ law = 'tuoch' }]", "'tuoch'", "did you mean `touch`?"),
        ("step = [{ law = 'touch', clas = 'A' }]", "clas", "did you mean `class`?"),
        ("step = [{ law = 'touch' }]", "'touch'", "needs a value for `class`"),
        ("step = [{ law = 'extract' }]", "'extract'", "write `rule = \"extract\"`"),
        ("step = [{ class = 'A' }]", "{ class = 'A' }", "no `law` and no `rule`"),
        ("step = [{ law = 'touch', class = ['A'] }]", "['A']", "one value"),
        ("step = [{ law = 'touch', class = 'A', case = 0 }]", "0", "counted from 1"),
        ("step = [{ law = 'touch', class = 'A', Class = 'B' }]", "Class", "given twice"),
        ("step = [{ law = 'change-visibility', class = 'A', assume = 'name-is-free' }]", "'name-is-free'", "cannot be"),
        ("step = [{ rule = 'extract', classes = 'A', assume = ['reflection'] }]", "'reflection'", "`no-reflection`?"),
        ("steps = []", "steps", "did you mean `step`?"),
        ("version = 2\nnovelty = 1", "2", "newer jmlaw"),
        ("verify.mode = 'esk'", "'esk'", "did you mean `esc`?"),
        ("project.sources = [\"src\\test\"]", "\"src\\test\"", "write the path with `/`"),
        ("project.api = ['a/b']", "'a/b'", "`a.b.*`"),
        ("rule.touch.steps = []", "touch", "already a name"),
        ("rule.unused.steps = [{ law = 'tuoch' }]", "'tuoch'", "did you mean `touch`?"),
        ("rule.a.steps = [{ rule = 'b' }]\nrule.b.steps = [{ rule = 'a' }]", "'b'", "calls itself: b -> a -> b"),
    ];
    for (plan, place, words) in mistakes {
        let problem = problem(plan);
        let said = format!("{} {}", problem.message, problem.help.unwrap_or_default());
        assert!(said.contains(words), "{plan}: {said}");
        assert_eq!(&plan[problem.excerpt.unwrap().span.range()], place, "{plan}");
    }
}

#[test]
fn rules_take_parameters_and_call_rules_defined_later() {
    let plan = "
        step = [{ rule = 'outer', name = 'A', others = ['B', 'C'], assume = ['no-reflection'] }]
        [rule.outer]
        params = ['name', 'others']
        steps = [{ rule = 'inner', it = 'p.{name}' }, { rule = 'extract', classes = ['{name}', '{others}'] }]
        [rule.inner]
        params = ['it']
        steps = [{ law = 'touch', class = '{it}', to = '{ {it} {name} }' }]";
    let classes = Value::List(["A", "B", "C"].map(String::from).into());
    let extract = Step { assume: vec!["no-reflection".into()], ..Step::new("extract").with("classes", classes) };
    assert_eq!(steps(plan), [Step::new("touch").with("class", "p.A").with("to", "{ p.A {name} }"), extract]);
    let first = &read(plan).unwrap().steps[0];
    assert_eq!(first.calls.iter().map(|call| &call.rule).collect::<Vec<_>>(), ["outer", "inner"]);
}

#[test]
fn runaway_expansions_are_stopped() {
    let tower = |steps: &str| {
        let level = |n: usize| {
            format!("rule.r{n} = {{ params = ['x'], steps = [{steps}] }}\n").replace('#', &format!("r{}", n + 1))
        };
        let levels: String = (0..40).map(level).collect();
        format!("step = [{{ rule = 'r0', x = 'A' }}]\n{levels}rule.r40 = {{ params = ['x'], steps = [] }}")
    };
    assert!(problem(&tower("{ rule = '#', x = '' }, { rule = '#', x = '' }")).message.contains("10000 steps"));
    assert!(problem(&tower("{ rule = '#', x = '{x}{x}' }")).message.contains("65536 bytes"));
    assert!(problem(&tower("{ rule = '#', x = ['{x}', '{x}'] }")).message.contains("65536 bytes"));
}

#[test]
fn marks_leave_comments_and_line_ends_alone() {
    let marked = |text: &str| read(text).unwrap().marked_text;
    assert_eq!(
        marked(
            "# why\r\n[[step]]\r\n  law = 'touch'\r\n  class = 'A' # it\r\n\r\n[[step]]\r\nlaw = 'touch'\r\nclass = 'B'"
        ),
        "# why\r\n[[step]]\r\n  law = 'touch'\r\n  class = 'A' # it\r\n  applied = true\r\n\r\n\
         [[step]]\r\nlaw = 'touch'\r\nclass = 'B'\r\napplied = true"
    );
    let inline = marked("step = [{ law = 'touch', class = 'A' }, { law = 'touch', applied = false, class = 'B' }]");
    assert_eq!(
        inline,
        "step = [{ law = 'touch', class = 'A', applied = true }, { law = 'touch', applied = true, class = 'B' }]"
    );
    let again = read(&inline).unwrap();
    assert_eq!((again.steps.len(), again.skipped), (0, 2));
}

#[test]
fn a_step_of_dotted_keys_gets_a_dotted_mark() {
    let marked = read("step.law = 'touch'\nstep.class = 'A'").unwrap().marked_text;
    assert_eq!(marked, "step.law = 'touch'\nstep.class = 'A'\nstep.applied = true");
}

#[test]
fn printed_steps_read_back() {
    let step = Step::new("touch").with("class", "\\result == 'a' + \"b\"\n;").with("to", "\\old(x)").with("case", 3);
    assert_eq!(steps(&plan_text([&step, &step])), [step.clone(), step]);
}
