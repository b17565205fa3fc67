// The queue. The next cases are already here, so an answer never waits for the server.
import { look } from "./picking.js";
import { json, part, send, tell } from "./sending.js";

const place = document.getElementById("case");
const limits = new URLSearchParams(location.search);
const answered = new Set(); // a list that was fetched earlier may still have these
const given = []; // what can be undone, the latest last
let ready = [...document.getElementById("ready").content.children];
let left = null;
let pending = 0; // answers that have not had their turn
let asked = 0;
let received = 0;
let refillTimer;

const current = () => place.firstElementChild;

function show(article) {
  place.replaceChildren(...(article ? [article] : []));
  document.getElementById("none").hidden = Boolean(article);
  if (!document.activeElement?.closest("#limits, .masthead")) place.focus({ preventScroll: true });
  if (place.getBoundingClientRect().top < 0) place.scrollIntoView();
}

function count(change) {
  if (!left) return;
  left.count = Math.max(left.count + change, 0);
  const text = `${left.more ? "over " : ""}${left.count} case${left.count === 1 ? "" : "s"}`;
  document.getElementById("left").textContent = text;
}

async function recount() {
  left = await json(`/desk/count?${limits}`).catch(() => null);
  count(0);
}

// The case that is being read stays, whatever has come before it meanwhile.
async function refill() {
  const turn = ++asked;
  refillTimer = null;
  const query = new URLSearchParams([...limits, ["skip", [...answered].slice(-20).join(" ")]]);
  try {
    const found = [...(await part(`/desk/cases?${query}`)).children];
    if (turn < received) return;
    received = turn;
    const open = found.filter((each) => !answered.has(each.dataset.case));
    const shown = current();
    const fresh = open.find((each) => each.dataset.case === shown?.dataset.case);
    ready = open.filter((each) => each !== fresh);
    if (!shown) show(ready.shift());
    else if (fresh && !shown.dataset.touched && fresh.textContent !== shown.textContent) show(fresh);
    if (!pending && left && (!left.more || !current())) recount();
  } catch (error) {
    tell(error.message, { trouble: true });
  }
}

function refillSoon() {
  refillTimer ??= setTimeout(refill, ready.length < 3 ? 0 : 250);
}

function bringBack(article) {
  ready = [current(), ...ready].filter((each) => each && each.dataset.case !== article.dataset.case);
  show(article);
  count(1);
}

async function answer(button) {
  const article = current();
  const { said, proposal } = button.dataset;
  const sent = send("/desk/decide", [...new FormData(button.form), ["proposal", proposal]]);
  const entry = { article, said, key: sent.key };
  given.push(entry);
  answered.add(article.dataset.case);
  pending += 1;
  show(ready.shift());
  if (!current()) document.getElementById("none").hidden = true; // until the server has said so
  count(-1);
  tell(said, { action: { label: "Undo", run: undo } });
  refillSoon();
  let refusal;
  try {
    await sent.saved;
    refusal = await sent.over;
  } catch (error) {
    refusal = error.message;
    if (!entry.undone) bringBack(article);
  }
  pending -= 1;
  if (entry.undone) return;
  if (refusal) {
    answered.delete(article.dataset.case);
    given.splice(given.indexOf(entry), 1);
    tell(`Not applied: ${said}. ${refusal[0].toUpperCase()}${refusal.slice(1)}`, { trouble: true });
  }
  refillSoon();
}

async function undo() {
  const entry = given.pop();
  if (!entry) return tell("Nothing has been answered on this page. Earlier decisions are in the history.");
  const sent = send("/desk/undo", [["entry", entry.key]]);
  entry.undone = true;
  answered.delete(entry.article.dataset.case);
  bringBack(entry.article);
  tell(`Undone: ${entry.said}`);
  try {
    await sent.saved;
    const refusal = await sent.over;
    if (refusal) throw new Error(`Not undone: ${refusal}.`);
    refillSoon();
  } catch (error) {
    tell(error.message, { trouble: true });
  }
}

async function compareWith(other) {
  const article = current();
  const query = new URLSearchParams({ one: article.dataset.case, other, unsure: limits.has("unsure") });
  article.inert = true; // or a quick S would answer for the candidate before
  try {
    const next = (await part(`/desk/translation?${query}`)).firstElementChild;
    next.dataset.touched = "yes";
    if (current() === article) show(next);
  } catch (error) {
    tell(error.message, { trouble: true });
  }
  article.inert = false;
}

place.addEventListener("toggle", async ({ target }) => {
  if (!target.open) return;
  current().dataset.touched = "yes";
  const picker = target.querySelector(".picker");
  if (picker) return picker.querySelector("input").focus(), look(picker);
  for (const slot of target.querySelectorAll("[data-marc]:empty")) {
    slot.replaceChildren(await part(`/desk/record/${slot.dataset.marc}`).catch((error) => error.message));
  }
  target.scrollIntoView();
}, true);

place.addEventListener("input", () => (current().dataset.touched = "yes"));
place.addEventListener("submit", (event) => (event.preventDefault(), place.focus({ preventScroll: true })));

document.querySelector("main").addEventListener("click", (event) => {
  const control = event.target.closest("[data-key]");
  if (event.target.name === "other" && event.detail) compareWith(event.target.value);
  if (!control || event.detail > 1) return; // a double click must not answer the next case too
  if (control.dataset.proposal) answer(control);
  else if (control.dataset.candidate) compareWith(control.dataset.candidate);
  else if (control.dataset.key === "u") undo();
  else if (control.dataset.key === "w") place.querySelector("[name=note]").focus();
});

document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || event.repeat || event.isComposing) return;
  if (key === "Escape" && place.contains(target)) return place.focus({ preventScroll: true });
  if (key === "Enter" && target.name === "other") return compareWith(target.value);
  if (target.matches("input:not([type=checkbox]), select, textarea") || !/^[a-z0-9]$/i.test(key)) return;
  const control = (current() ?? document.getElementById("none")).querySelector(`[data-key="${key.toLowerCase()}"]`);
  if (!control || current()?.inert) return;
  event.preventDefault();
  control.click();
  // At once, or the first letters of a title would be taken for answers.
  control.closest("details[open]")?.querySelector(".picker input")?.focus();
});

document.getElementById("limits").addEventListener("change", ({ target }) => target.form.requestSubmit());
show(ready.shift());
if (current()) recount();
