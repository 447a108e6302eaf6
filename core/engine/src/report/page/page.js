// Draws the page. Everything from the project goes in as text nodes, never as markup.
"use strict";

const { report, message, hierarchies, details, generalProvisos } = JSON.parse(document.getElementById("data").text);
/** Every law of every step, in order. */
const laws = report.steps.flatMap((step) => step.laws.map((law) => ({ step, law })));
const links = [];
let current = 0;

/** `selector` is a tag name, then any classes: "li.moved". Children that are null or false are left out. */
function element(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes);
  for (const child of children.flat(Infinity)) {
    if (child !== null && child !== undefined && child !== false) node.append(child);
  }
  return node;
}

function fill(id, ...children) {
  const section = document.getElementById(id);
  section.append(...children);
  section.hidden = false;
}

const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const placeOf = (place) => place && element("small", ` ${place.file}:${place.line}`);
/** Messages put code between backticks. */
const prose = (text) => text.split("`").map((part, index) => (index % 2 ? element("code", part) : part));
const verdict = (word, style, ...text) => element("li", element(`b.${style}`, word), element("span", text));
const linkTo = (index, ...text) => Object.assign(element("a", text), { href: `#law-${index + 1}` });

// The outcome

function drawOutcome() {
  const gateFailed = report.gate && !report.gate.passed;
  const words = { done: "applies", refused: "refused", unusable: "cannot be used", broken: "broke" };
  const outcome = document.getElementById("outcome");
  outcome.className = report.outcome;
  outcome.append(gateFailed ? "gate failed" : words[report.outcome]);
  const counts = [counted(report.steps.length, "step"), counted(laws.length, "law")];
  const changes =
    report.refusal || report.error ? "nothing written" : `${counted(report.changes.length, "file")} changed`;
  fill("summary", [...counts, changes].join(" · "));
  if (report.refusal || report.error) fill("failure", element("pre.card", message));
}

function drawGate({ mode, passed, findings, checked }) {
  const finding = ({ fails, member, message, place, step }) =>
    verdict(
      fails ? "fails" : "as before",
      fails ? "fails" : "faint",
      member && [element("code", member), ": "],
      prose(message),
      placeOf(place),
      step && element("small", ` after step ${step.number}, ${step.name}`),
    );
  const statuses = [...new Set(checked.map(({ status }) => status))];
  const tally = statuses.map((status) => `${checked.filter((it) => it.status === status).length} ${status}`);
  fill(
    "gate",
    element(
      "div.card",
      element(
        "p",
        `The gate ${passed ? "passed" : "failed"} in mode ${mode}. Checked: ${tally.join(", ") || "nothing"}.`,
      ),
      element("ul.verdicts", findings.map(finding)),
    ),
  );
}

function assumption({ proviso, why, place }, ...more) {
  return verdict("assumed", "assumed", element("code", proviso), ": ", prose(why), placeOf(place), more);
}

function drawAssumptions() {
  const rows = laws.flatMap(({ law }, index) => law.assumed.map((it) => assumption(it, " ", linkTo(index, law.name))));
  if (rows.length) fill("assumptions", element("ul.card.verdicts", rows));
}

// The hierarchy

/** The members of `type` that its counterpart among `others` lacks. */
function changedMembers(type, others) {
  const kept = others.find(({ id }) => id === type.id)?.members ?? [];
  return (type.members ?? []).filter((member) => !kept.includes(member));
}

/** `words` tell of a member that moved, and of one that only this side has. */
function drawSide(title, own, others, words) {
  const counterparts = others.map((type) => ({ name: type.name, members: changedMembers(type, own) }));
  const changedRow = (member) => {
    const names = counterparts.filter(({ members }) => members.includes(member)).map(({ name }) => name);
    if (!names.length) return element(`li.${words.alone}`, member, element("small", words.alone));
    const row = element(
      "li.moved",
      member,
      element("small", `${words.moved} ${names.length > 1 ? `${names.length} classes` : names}`),
    );
    return Object.assign(row, { title: names.join(", ") });
  };
  const card = (type) => {
    const changed = changedMembers(type, others);
    const same = (type.members ?? []).filter((member) => !changed.includes(member));
    const sameRows = element(
      "ul.faint",
      same.map((member) => element("li", member)),
    );
    const isAlone = type.members && !others.some(({ id }) => id === type.id);
    const heading = element(
      isAlone ? `h4.${words.alone}` : "h4",
      type.name,
      isAlone && element("small", words.alone),
      type.interfaces?.length > 0 && element("small", `: ${type.interfaces.join(", ")}`),
    );
    return element(
      "div.class",
      Object.assign(heading, { title: type.id }),
      element("ul", changed.map(changedRow)),
      same.length > 5 ? element("details", element("summary", `${same.length} unchanged`), sameRows) : sameRows,
    );
  };
  // A superclass that did not change is drawn as a name alone.
  const types = [
    ...new Map([...own.map((type) => type.superclass).filter(Boolean), ...own].map((type) => [type.id, type])).values(),
  ];
  const tree = (type) => {
    const subclasses = types.filter(({ superclass }) => superclass?.id === type.id);
    return element("li.tree", card(type), subclasses.length > 0 && element("ul.subclasses", subclasses.map(tree)));
  };
  return element(
    "div.card",
    element("h3", title),
    element("ul.forest", types.filter((type) => !type.superclass).map(tree)),
  );
}

function drawHierarchies({ before, after }) {
  if (!before.length && !after.length) return;
  fill(
    "hierarchy",
    element(
      "div.sides",
      drawSide("Before", before, after, { moved: "→", alone: "gone" }),
      drawSide("After", after, before, { moved: "←", alone: "new" }),
    ),
  );
}

// Diffs

/** Each hunk's lines, with their numbers on both sides. */
function parseHunks(text) {
  const hunks = [];
  let [oldNumber, newNumber] = [0, 0];
  for (const line of text.split(/\r\n?|\n/).filter(Boolean)) {
    const header = line.match(/^@@ -(\d+)\S* \+(\d+)/);
    if (header) {
      [oldNumber, newNumber] = [Number(header[1]), Number(header[2])];
      hunks.push([]);
    } else {
      const sign = line[0];
      hunks
        .at(-1)
        .push({ sign, text: line.slice(1), old: sign !== "+" && oldNumber++, new: sign !== "-" && newNumber++ });
    }
  }
  return hunks;
}

/** Where some lines are replaced by as many, each is given its partner's text. */
function pairLines(lines) {
  for (const run of lines
    .map(({ sign }) => sign)
    .join("")
    .matchAll(/(-+)(\++)/g)) {
    const count = run[1].length;
    for (let at = run.index; count === run[2].length && at < run.index + count; at++) {
      [lines[at].partner, lines[at + count].partner] = [lines[at + count].text, lines[at].text];
    }
  }
  return lines;
}

/** Marks the words between what a line and its partner both begin and end with. */
function marked(text, partner = text) {
  const [words, others] = [text, partner].map((line) => line.match(/\w+|./gsu) ?? []);
  const most = Math.min(words.length, others.length);
  let [head, tail] = [0, 0];
  while (head < most && words[head] === others[head]) head++;
  while (head + tail < most && words.at(-1 - tail) === others.at(-1 - tail)) tail++;
  const end = words.length - tail;
  return [
    words.slice(0, head).join(""),
    head < end && element("mark", words.slice(head, end).join("")),
    words.slice(end).join(""),
  ];
}

function drawDiff({ before, after, hunks }) {
  const row = (line) =>
    element(
      { "+": "tr.added", "-": "tr.removed" }[line.sign] ?? "tr",
      element("td", line.old),
      element("td", line.new),
      element("td", line.sign),
      element(
        "td",
        element(/^\s*(\/[/*]@|@\s)/.test(line.text) ? "span.jml" : "span", marked(line.text, line.partner)),
      ),
    );
  const title = !before
    ? `${after} (new)`
    : !after
      ? `${before} (deleted)`
      : before === after
        ? after
        : `${before} → ${after}`;
  const bodies = parseHunks(hunks).map((lines) => element("tbody", pairLines(lines).map(row)));
  return element("div.diff", element("h4", title), element("table", bodies));
}

// The derivation

function drawLaw(index) {
  const { step, law } = laws[index];
  const { statements, files } = details[index];
  const holds = (proviso, statement, prover) =>
    verdict(
      "holds",
      "holds",
      element("code", proviso),
      statement && [": ", prose(statement)],
      prover && element("small", ` by ${prover}`),
    );
  const keys = Object.entries(law.keys).map(([key, value]) => `${key} = ${JSON.stringify(value)}`);
  const general = Object.entries(generalProvisos).filter(
    ([name]) => !law.assumed.some(({ proviso }) => proviso === name),
  );
  return [
    element(
      "h3",
      law.name,
      element("small", ` law ${index + 1} of ${laws.length}, in step ${step.number} at`),
      placeOf(step.place),
    ),
    element("p", element("code", keys.join(", "))),
    element(
      "ul.verdicts",
      law.held.map((proviso) => holds(proviso, statements[proviso], law.provers[proviso])),
      law.assumed.map((it) => assumption(it)),
      law.notes.map((note) => verdict("note", "note", prose(note))),
    ),
    element(
      "details",
      element("summary", `${general.length} more provisos hold after every law`),
      element(
        "ul.verdicts",
        general.map(([name, statement]) => holds(name, statement)),
      ),
    ),
    ...files.map(drawDiff),
  ];
}

function show(index) {
  links[current].removeAttribute("aria-current");
  links[current].tabIndex = -1;
  current = Math.max(0, Math.min(index, laws.length - 1));
  const link = links[current];
  link.setAttribute("aria-current", "step");
  // Tab enters the list at this link and leaves it at once, however long the plan is.
  link.tabIndex = 0;
  link.parentNode.scrollTop = link.offsetTop - link.parentNode.clientHeight / 2;
  document.getElementById("law").replaceChildren(...drawLaw(current));
}

function onKey(event) {
  const inList = event.target.closest?.("nav") ? { ArrowDown: 1, ArrowUp: -1, End: Infinity, Home: -Infinity } : {};
  const move = { ArrowRight: 1, j: 1, ArrowLeft: -1, k: -1, ...inList }[event.key];
  if (!move || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(current + move);
  links[current].focus();
  history.replaceState(null, "", links[current].hash);
}

function drawDerivation() {
  const list = document.querySelector("nav");
  laws.forEach(({ step, law }, index) => {
    const isRule = step.kind === "rule";
    if (isRule && law === step.laws[0]) list.append(element("h3", `${step.number}. ${step.name}`));
    const subject = String(law.keys.class ?? "")
      .split(".")
      .at(-1);
    links.push(
      linkTo(index, isRule ? law.name : element("b", `${step.number}. ${law.name}`), element("small", ` ${subject}`)),
    );
    list.append(Object.assign(links[index], { tabIndex: -1 }));
  });
  fill("derivation");
  const followAddress = () => show(Number(location.hash.match(/^#law-(\d+)$/)?.[1] ?? 1) - 1);
  followAddress();
  addEventListener("hashchange", () => {
    followAddress();
    links[current].focus();
  });
  addEventListener("keydown", onKey);
}

drawOutcome();
if (report.gate) drawGate(report.gate);
drawAssumptions();
if (hierarchies) drawHierarchies(hierarchies);
if (laws.length) drawDerivation();
