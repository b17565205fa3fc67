// The tools on a work's or an agent's page, the preview of a change, and the history's Undo.
import { look } from "./picking.js";
import { element, part, send, tell } from "./sending.js";

const tools = document.querySelector(".desk-tools");
const panel = document.getElementById("desk-tool");
const dialog = element("dialog", { className: "desk-dialog" });
document.body.append(dialog);

function trouble(error, near) {
  if (!near) return tell(error.message, { trouble: true });
  near.querySelector(".trouble")?.remove();
  const line = element("p", { className: "told trouble", role: "alert" }, error.message);
  near.append(line);
  line.scrollIntoView({ block: "nearest" });
}

function inLocalTime(within) {
  const style = { dateStyle: "medium", timeStyle: "short" };
  for (const time of within.querySelectorAll(".history time")) {
    const moment = new Date(time.dateTime);
    if (!isNaN(moment)) time.textContent = moment.toLocaleString(undefined, style);
  }
}

function offerUndo(said, key) {
  tell(said, { action: { label: "Undo", run: () => undo(key) } });
}

// The page is shown again once the change has been made.
async function follow(sent, isUndoing) {
  try {
    const { said } = await sent.saved;
    dialog.close();
    if (isUndoing) tell(`Undoing: ${said}`);
    else offerUndo(`Saved: ${said}`, sent.key);
    const refusal = await sent.over;
    const after = refusal ? { said: `Not applied: ${refusal}.`, trouble: true } : { said, key: sent.key };
    if (isUndoing && !refusal) Object.assign(after, { said: `Undone: ${said}`, key: "" });
    // Whoever has begun the next change meanwhile must not lose it.
    if (dialog.open || (panel && !panel.hidden)) {
      const action = { label: "Show it", run: () => location.reload() };
      return tell(after.said, { trouble: after.trouble, action });
    }
    sessionStorage.setItem("desk-told", JSON.stringify(after));
    location.reload();
  } catch (error) {
    trouble(error, dialog.open && dialog.firstElementChild);
  }
}

function undo(key) {
  closeTool();
  follow(send("/desk/undo", [["entry", key]]), true);
}

function closeTool() {
  if (!tools) return;
  panel.hidden = true;
  for (const tab of tools.querySelectorAll("[data-tool]")) tab.ariaExpanded = "false";
}

async function openTool(tab, of = "") {
  closeTool();
  tab.ariaExpanded = "true";
  try {
    const inside = await part(`/desk/${tools.dataset.path}/${tab.dataset.tool}?${new URLSearchParams({ of })}`);
    if (tab.ariaExpanded !== "true") return;
    panel.replaceChildren(inside);
    panel.hidden = false;
    inLocalTime(panel);
    panel.querySelectorAll(".picker").forEach(look);
    panel.querySelector(of ? "select" : "input:not([type=hidden]), textarea")?.focus();
  } catch (error) {
    trouble(error);
  }
}

function showDialog(inside, label) {
  dialog.replaceChildren(inside);
  dialog.ariaLabel = label;
  dialog.showModal();
}

async function preview(form, button) {
  // Enter on a found work means that work, not the form's first button.
  if (document.activeElement.name === "other") button = form.querySelector("[data-default]") ?? button;
  const fields = new FormData(form);
  if (button?.name) fields.set(button.name, button.value);
  if (button?.dataset.without) fields.delete(button.dataset.without);
  if (button && "withSelect" in button.dataset) fields.set("other", form.querySelector("[data-as]").value);
  try {
    form.querySelector(".trouble")?.remove();
    showDialog(await part("/desk/preview", fields), "What this will do");
  } catch (error) {
    trouble(error, button?.closest(".buttons")?.parentElement ?? form);
  }
}

function tick(wanted) {
  for (const box of panel.querySelectorAll("[name=moving]")) box.checked = wanted(box);
  panel.querySelector("[name=moving]:checked")?.scrollIntoView({ block: "nearest" });
  countTicked();
}

function countTicked() {
  const count = panel.querySelectorAll("[name=moving]:checked").length;
  const heading = panel.querySelector("[data-ticked]");
  if (heading) heading.textContent = `Move the ${count || ""} ticked edition${count === 1 ? "" : "s"}`;
}

function filter(text) {
  const plain = (words) => words.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const words = plain(text).split(/\s+/);
  for (const group of panel.querySelectorAll(".editions fieldset")) {
    for (const row of group.querySelectorAll(".edition")) {
      const all = plain(`${group.firstElementChild.textContent} ${row.textContent}`);
      row.hidden = !words.every((word) => all.includes(word));
    }
    group.hidden = !group.querySelector(".edition:not([hidden])");
  }
}

async function showRecord(id) {
  const close = element("button", { className: "quiet close", onclick: () => dialog.close() }, "Close");
  try {
    showDialog(element("div", {}, close, await part(`/desk/record/${id}`)), "MARC record");
  } catch (error) {
    trouble(error);
  }
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  const data = button?.dataset ?? {};
  if (data.tool) button.ariaExpanded === "true" ? closeTool() : openTool(button);
  else if (data.undo) undo(data.undo);
  else if (data.record) showRecord(data.record);
  else if (data.fill) Object.assign(button.form.elements.text, { value: data.fill }).focus();
  else if ("close" in data) dialog.close();
  else if ("tickShown" in data) tick((box) => box.checked || !box.closest("[hidden]"));
  else if ("tick" in data) {
    const members = new Set(data.tick.split(" "));
    tick((box) => box.value.split(" ").some((member) => members.has(member)));
  }
});

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.matches("[data-change]")) preview(form, event.submitter);
  else if (form.matches(".confirming")) {
    form.querySelector("button").disabled = true;
    closeTool();
    follow(send("/desk/decide", new FormData(form)));
  } else return;
  event.preventDefault();
});

panel?.addEventListener("input", ({ target }) => {
  if ("filter" in target.dataset) filter(target.value);
  else if ("of" in target.dataset) openTool(tools.querySelector("[data-tool=dates]"), target.value);
  else if (target.name === "own") panel.querySelector("[data-own]")?.click();
  else if (target.name === "moving") countTicked();
});
panel?.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && "filter" in event.target.dataset) event.preventDefault();
});

const after = JSON.parse(sessionStorage.getItem("desk-told"));
sessionStorage.removeItem("desk-told");
if (after?.key) offerUndo(after.said, after.key);
else if (after) tell(after.said, { trouble: after.trouble });
inLocalTime(document);
