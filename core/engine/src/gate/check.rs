//! The mode `check`, which the other modes begin with: Java and JML must be well formed.

use std::collections::BTreeMap;

use jmlaw_model::FileId;

use super::examiner::{Examiner, Job};
use super::observation::{Fault, Observations};
use super::openjml::{Message, Severity};
use super::side::Side;
use crate::failure::Failure;
use crate::grammar::counted;
use crate::plan::Mode;

pub(super) fn examine(examiner: &Examiner<'_>, side: &Side<'_>, targets: &[FileId]) -> Result<Observations, Failure> {
    // Roots that do not see each other may hold classes of the same name.
    let mut groups: BTreeMap<&[usize], Vec<FileId>> = BTreeMap::new();
    for &file in targets {
        groups.entry(&side.layout.roots[side.program.source(file).root].sees).or_default().push(file);
    }
    let jobs: Vec<Job> = groups.values().map(|files| job(side, files)).collect();

    let mut observations = Observations::default();
    for (answer, files) in examiner.run_all(side, &jobs)?.iter().zip(groups.values()) {
        add_complaints(examiner, side, &answer.transcript.messages, &mut observations);
        observations.cached_files += if answer.is_cached { files.len() } else { 0 };
    }
    // What lies in a file that is only needed belongs to another shard, or is excluded, unless it stops the check.
    observations
        .faults
        .retain(|fault| fault.kind == "Error" || fault.place.is_some_and(|at| targets.contains(&at.file)));
    targets.iter().for_each(|&file| observations.add_checked(side.name(file)));
    Ok(observations)
}

fn job(side: &Side<'_>, targets: &[FileId]) -> Job {
    let files = side.dependencies.to_compile(targets);
    Job {
        title: format!("type-checking {}", counted(targets.len(), "file")),
        options: ["--check", "-Xmaxerrs", "100000", "-Xmaxwarns", "100000"].map(String::from).into(),
        inputs: files.iter().map(|&file| (file, side.dependencies.text_digest(file))).collect(),
        files,
    }
}

/// OpenJML only warns of a missing `also`, an impure call in a contract or a missing semicolon, so its warnings count.
/// Those of javac begin with their category in brackets.
pub(super) fn add_complaints(examiner: &Examiner<'_>, side: &Side<'_>, messages: &[Message], to: &mut Observations) {
    let unparsed: Vec<FileId> = side.program.syntax_errors().into_iter().map(|(file, _)| file).collect();
    for message in messages {
        let place = message.place.as_ref().and_then(|line| side.place(line));
        let is_error = message.severity == Severity::Error;
        if is_error || place.is_some() && !message.text.starts_with('[') {
            // After a syntax error OpenJML checks no types, and after any error it proves and runs nothing.
            let stops_check = place.is_none_or(|place| unparsed.contains(&place.file));
            let hides_more = is_error && (stops_check || examiner.settings.mode != Mode::Check);
            let within = place.map_or("OpenJML".to_owned(), |place| side.name(place.file));
            to.add_fault(Fault { hides_more, ..Fault::of(side, message, &within) });
        }
    }
}
