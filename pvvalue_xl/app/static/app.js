// Keeps what is typed, sends it to the server, and shows what comes back. It works nothing out.
"use strict";

const page = document.body.dataset;
const FILES = ["production", "meter", "sales", "tape"];
const GONE = "The app is not answering, so no figure is shown. Start pvvalue-xl again.";
const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];

// It lasts through a reload and a visit to the other pages, and goes when the tab is closed.
let typed = JSON.parse(sessionStorage.getItem(location.pathname) || "{}");
let edits = 0;
let isAsking = false;
let hasEnded = false;
let timer;
const shown = new Map();

function change(values) {
  typed = Object.fromEntries(Object.entries(values).filter(([, text]) => text !== ""));
  sessionStorage.setItem(location.pathname, JSON.stringify(typed));
  edits += 1;
  document.body.classList.add("stale");
}

function without(prefix) {
  return Object.fromEntries(Object.entries(typed).filter(([name]) => !name.startsWith(prefix)));
}

function fill(within = document) {
  for (const control of all("[name]:is(input, select, textarea):not([type=file])", within)) {
    const text = typed[control.name] || "";
    // A saved workbook may hold a spelling that is not in the list.
    if (control.options && ![...control.options].some((each) => each.value === text)) {
      control.add(new Option(text, text));
    }
    if (control.value !== text) control.value = text;
  }
}

function showPart(name, html) {
  const part = byId(`part-${name}`);
  if (!part || shown.get(name) === html) return;
  shown.set(name, html);
  const active = document.activeElement;
  const focused = part.contains(active) && active.id;
  const caret = active.selectionStart;
  const open = all("details[open]", part).map((each) => each.id);
  const scrolled = all(".scroll", part).map((each) => each.scrollTop);
  part.innerHTML = html; // the server has escaped all text
  fill(part);
  for (const id of open) byId(id)?.setAttribute("open", "");
  all(".scroll", part).forEach((each, at) => (each.scrollTop = scrolled[at] || 0));
  const again = focused && (byId(focused) || part.querySelector("button"));
  if (again) again.focus({ preventScroll: true });
  if (again && caret != null) again.setSelectionRange?.(caret, caret);
}

function showFields(notes, problems) {
  for (const note of all(".note")) {
    note.textContent = notes[note.id.slice("note-".length)] ?? note.dataset.otherwise;
  }
  for (const place of all("[id^=problem-]")) {
    const name = place.id.slice("problem-".length);
    const said = problems[name] || "";
    if (said && !place.textContent) unfold(place);
    place.textContent = said;
    byId(name).setAttribute("aria-invalid", Boolean(said));
  }
  for (const count of all("summary .count")) {
    const filled = all("[name]", count.closest("details")).filter((each) => typed[each.name]).length;
    count.textContent = filled ? `${filled} entered` : "";
  }
}

function unfold(element) {
  for (let up = element; (up = up.parentElement?.closest("details")); ) up.open = true;
}

async function post(address, body = JSON.stringify(typed)) {
  const type = typeof body === "string" ? "application/json" : "application/octet-stream";
  const reply = await fetch(address, { method: "POST", body, headers: { "Content-Type": type } })
    .catch(() => Promise.reject(new Error(GONE)));
  if (!reply.ok) throw new Error(await reply.text());
  return reply;
}

// One question at a time, and an answer is shown only if nothing has changed since it was asked.
async function refresh() {
  if (isAsking || hasEnded) return;
  isAsking = true;
  const asked = edits;
  try {
    const answer = await (await post(page.refresh)).json();
    if (asked === edits && !hasEnded) {
      for (const [name, html] of Object.entries(answer.parts)) showPart(name, html);
      showFields(answer.notes, answer.problems);
      byId("trouble").textContent = "";
      document.body.classList.remove("stale");
      if (answer.again) soon(400);
    }
  } catch (error) {
    if (!hasEnded) fail(error.message);
  }
  isAsking = false;
  if (asked !== edits) refresh();
}

function fail(message) {
  for (const part of all(".result")) part.replaceChildren();
  shown.clear();
  showFields({}, {});
  byId("trouble").textContent = message;
}

function soon(milliseconds) {
  clearTimeout(timer);
  timer = setTimeout(refresh, milliseconds);
}

function forget(kinds) {
  const ids = kinds.filter((kind) => typed[kind]).map((kind) => [kind, typed[kind]]);
  if (ids.length) post(page.forget, JSON.stringify(Object.fromEntries(ids))).catch(() => {});
}

function apply(answer) {
  if (answer.ended) {
    hasEnded = true;
    sessionStorage.clear();
    document.body.replaceChildren(byId("ended").content);
    return;
  }
  if (answer.reset) {
    forget(FILES);
    change(answer.reset);
    for (const said of all("[id^=refused-], .refusal")) said.textContent = "";
  }
  if (answer.set) {
    forget(Object.keys(answer.set));
    change({ ...without(`${answer.clear}:`), ...answer.set });
  }
  for (const [name, html] of Object.entries(answer.parts || {})) showPart(name, html);
  fill();
  edits += 1;
  refresh();
}

async function save(reply) {
  const header = reply.headers.get("Content-Disposition");
  const encoded = header.match(/filename\*=UTF-8''(.*)/);
  const link = document.createElement("a");
  link.download = encoded ? decodeURIComponent(encoded[1]) : header.match(/filename="?([^"]*)/)[1];
  link.href = URL.createObjectURL(await reply.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

async function press(button) {
  if (button.ariaBusy === "true") return;
  const wouldLose = button.dataset.confirm && Object.keys(typed).length;
  if (wouldLose && !confirm(button.dataset.confirm)) return;
  for (const said of all(".refusal")) said.remove();
  button.ariaBusy = "true";
  try {
    const reply = await post(button.dataset.post);
    if (reply.headers.has("Content-Disposition")) await save(reply);
    else apply(await reply.json());
  } catch (error) {
    const said = Object.assign(document.createElement("p"), { className: "problem refusal" });
    said.role = "alert";
    said.textContent = error.message;
    button.parentElement.after(said);
  }
  button.ariaBusy = "false";
}

async function upload(input, file) {
  if (!file) return;
  const zone = input.closest(".drop");
  const about = new URLSearchParams({ name: file.name, bytes: file.size });
  byId(`refused-${input.name}`).textContent = "";
  zone.ariaBusy = "true";
  try {
    const body = file.size > Number(page.mostBytes) ? new Blob() : file;
    apply(await (await post(`${input.dataset.upload}&${about}`, body)).json());
  } catch (error) {
    byId(`refused-${input.name}`).textContent = error.message;
  }
  zone.ariaBusy = "false";
  input.value = "";
}

document.addEventListener("input", ({ target }) => {
  if (!target.name || target.type === "file") return;
  // What was said of one sheet's columns does not hold for another's.
  const kept = target.name.endsWith(":sheet") ? without(target.name.slice(0, -"sheet".length)) : typed;
  change({ ...kept, [target.name]: target.value });
  soon(target.options ? 0 : 150);
});

document.addEventListener("change", ({ target }) => {
  if (target.type === "file") upload(target, target.files[0]);
});

document.addEventListener("click", ({ target }) => {
  const link = target.closest("a[href^='#']");
  if (link) unfold(byId(link.hash.slice(1)));
  const button = target.closest("button");
  const { post: address, name, value, remove } = button?.dataset || {};
  if (address) return press(button);
  if (remove) {
    forget([remove]);
    change({ ...without(`${remove}:`), [remove]: "" });
    byId(remove).focus();
  } else if (name) change({ ...typed, [name]: value });
  else return;
  fill();
  refresh();
});

document.addEventListener("keydown", ({ key, target }) => {
  const next = { ArrowLeft: target.previousElementSibling, ArrowRight: target.nextElementSibling }[key];
  if (target.closest(".segments")) next?.focus();
});

// A file that misses its place must not make the browser leave the page.
for (const kind of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(kind, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    const zone = event.target.closest?.(".drop");
    zone?.classList.toggle("over", kind === "dragover");
    if (zone && kind === "drop") upload(zone.querySelector("input"), event.dataTransfer.files[0]);
  });
}

// The app ends a while after the last of its pages has closed.
const heard = `${page.heard}&page=${crypto.randomUUID()}`;
const stillOpen = () => hasEnded || post(heard, "{}").catch((error) => hasEnded || fail(error.message));
setInterval(stillOpen, 60_000);
addEventListener("pageshow", stillOpen);
addEventListener("pagehide", () => hasEnded || navigator.sendBeacon(`${heard}&closed`));

fill();
refresh();
