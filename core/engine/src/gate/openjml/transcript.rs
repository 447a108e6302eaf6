//! Reads OpenJML's output: its messages, and with `--progress` the outcome of each proof.

#[cfg(test)]
mod tests;

#[derive(Debug, Default)]
pub(in crate::gate) struct Transcript {
    /// Those outside any proof.
    pub messages: Vec<Message>,
    pub proofs: Vec<Proof>,
    /// The number that the closing summary gives, if there is one.
    pub total_methods: Option<usize>,
    /// The number of violations that a program with runtime checks gave when it ended.
    pub total_violations: Option<usize>,
    /// Whether a line shows a crash of OpenJML's own.
    pub has_crashed: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::gate) struct Message {
    pub severity: Severity,
    pub place: Option<SourceLine>,
    pub text: String,
    /// The clause or declaration that it is about.
    pub associated: Option<SourceLine>,
    /// The lines that add to it.
    pub details: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::gate) enum Severity {
    Error,
    Warning,
    /// An assertion that was not proved, or that was false at run time.
    Verify,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::gate) struct SourceLine {
    /// As printed. A program's own output may stand in front of it.
    pub file: String,
    pub line: usize,
    /// The caret's offset in the line, in UTF-16 units.
    pub caret: Option<usize>,
}

#[derive(Debug)]
pub(in crate::gate) struct Proof {
    /// Such as `p.Calc.bad(int)`.
    pub signature: String,
    pub outcome: Outcome,
    pub messages: Vec<Message>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::gate) enum Outcome {
    Proved,
    NotProved,
    /// Its assumptions contradict one another, so anything would be proved.
    Infeasible,
    TimedOut,
    /// With OpenJML's reason.
    Skipped(String),
    /// An error, an abort, or a result of an unknown name.
    Broken,
    /// The output ends inside it.
    Unfinished,
}

impl Transcript {
    pub fn read(output: &str) -> Transcript {
        let mut transcript = Transcript::default();
        let lines: Vec<&str> = output.lines().collect();
        let mut next = 0;
        while let Some(line) = lines.get(next) {
            next += 1;
            match Message::read(line) {
                Some(mut message) => {
                    next += message.read_sequel(&lines[next..]);
                    transcript.note_crash(&message.text);
                    transcript.add(message);
                }
                None => transcript.read_progress(line),
            }
        }
        transcript
    }

    pub fn all_messages(&self) -> impl Iterator<Item = &Message> {
        self.messages.iter().chain(self.proofs.iter().flat_map(|proof| &proof.messages))
    }

    fn open_proof(&mut self) -> Option<&mut Proof> {
        self.proofs.last_mut().filter(|proof| proof.outcome == Outcome::Unfinished)
    }

    fn add(&mut self, message: Message) {
        let messages = match self.proofs.last_mut() {
            Some(proof) if proof.outcome == Outcome::Unfinished => &mut proof.messages,
            _ => &mut self.messages,
        };
        let is_association = message.text.starts_with("Associated declaration");
        match messages.last_mut() {
            Some(last) if is_association => last.associated = last.associated.take().or(message.place),
            Some(last) if message.text.starts_with("Precondition conjunct is false") => last.details.push(message.text),
            _ => messages.push(message),
        }
    }

    fn read_progress(&mut self, line: &str) {
        let signature = |rest: &str| rest.find(')').map_or(rest, |end| &rest[..=end]).to_owned();
        let proof = |rest: &str, outcome| Proof { signature: signature(rest), outcome, messages: Vec::new() };
        if let Some(rest) = line.strip_prefix("Starting proof of ") {
            self.proofs.push(proof(rest, Outcome::Unfinished));
        } else if let Some(rest) = line.strip_prefix("Skipping proof of ") {
            let reason = rest[signature(rest).len()..].trim().trim_matches(['(', ')']);
            self.proofs.push(proof(rest, Outcome::Skipped(reason.to_owned())));
        } else if let Some(rest) = line.strip_prefix("Completed proof of ").or(line.strip_prefix("Proof ABORTED of ")) {
            let outcome = Outcome::read(rest);
            match self.open_proof().filter(|open| open.signature == signature(rest)) {
                Some(open) => open.outcome = outcome,
                None => self.proofs.push(proof(rest, outcome)),
            }
        } else if let Some(total) = line.trim().strip_prefix("TOTAL METHODS:") {
            self.total_methods = total.trim().parse().ok();
        } else if let Some(count) = line.trim_end_matches('s').strip_suffix(" verification error") {
            self.total_violations = count.parse().ok();
        } else {
            self.note_crash(line);
        }
    }

    fn note_crash(&mut self, text: &str) {
        self.has_crashed |=
            ["catastrophic JML internal error", "Internal JML bug"].iter().any(|sign| text.contains(sign));
    }
}

impl Outcome {
    /// From `SIGNATURE with prover NAME - RESULT [T secs]`.
    fn read(line: &str) -> Outcome {
        let result = line.rsplit_once(" - ").map_or("", |(_, result)| result);
        match result.split(" [").next().unwrap_or(result).trim() {
            "no warnings" => Outcome::Proved,
            "with warnings" => Outcome::NotProved,
            "INFEASIBLE" => Outcome::Infeasible,
            "UNKNOWN" | "TIMEOUT" => Outcome::TimedOut,
            _ => Outcome::Broken,
        }
    }
}

impl Message {
    /// From `FILE:LINE: SEVERITY: TEXT`, or `SEVERITY: TEXT`.
    fn read(line: &str) -> Option<Message> {
        let severities =
            [("error: ", Severity::Error), ("warning: ", Severity::Warning), ("verify: ", Severity::Verify)];
        let readings = severities.into_iter().filter_map(|(word, severity)| {
            let (head, text) = line.split_once(word)?;
            let place = if head.is_empty() { None } else { Some(SourceLine::read(head)?) };
            Some(Message { severity, place, text: text.to_owned(), associated: None, details: Vec::new() })
        });
        readings.max_by_key(|message| message.text.len())
    }

    /// Takes the source line, the caret and the indented details, and returns how many lines those are.
    fn read_sequel(&mut self, lines: &[&str]) -> usize {
        let (Some(place), [_source, caret, rest @ ..]) = (&mut self.place, lines) else { return 0 };
        if caret.trim() != "^" {
            return 0;
        }
        place.caret = Some(caret.trim_end().len() - 1);
        if self.severity != Severity::Verify {
            self.details = rest.iter().take_while(|line| line.starts_with("  ")).map(|it| it.trim().into()).collect();
        }
        2 + self.details.len()
    }

    /// OpenJML's name for the assertion that was not proved, such as `Postcondition`, and what it adds about it.
    pub fn assertion(&self) -> Option<(&str, Option<&str>)> {
        let rest = self.text.strip_prefix("The prover cannot establish an assertion (")?;
        let detail = rest.split_once(") in method ").and_then(|(_, method)| method.split_once(": "));
        Some((rest.split([':', ')']).next()?, detail.map(|(_, detail)| detail.trim())))
    }
}

impl SourceLine {
    fn read(head: &str) -> Option<SourceLine> {
        let (file, line) = head.strip_suffix(": ")?.rsplit_once(':')?;
        Some(SourceLine { file: file.replace('\\', "/"), line: line.parse().ok()?, caret: None })
    }
}
