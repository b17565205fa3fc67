// Sending decisions one after another, and following them until they have been carried out.
export const root = document.querySelector(".desk-bar").dataset.root;
const status = document.getElementById("desk-status");
const told = document.getElementById("desk-told");
const following = new Map(); // by key, what to call with the reason for a refusal, or with ""
let lastSent = Promise.resolve();
let unsent = 0;
let timer;

export function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

function parsed(html) {
  return element("template", { innerHTML: html }).content;
}

async function ask(path, fields) {
  const options = fields ? { method: "POST", body: new URLSearchParams(fields) } : {};
  const response = await fetch(root + path, options).catch(() => {
    throw new Error("The desk does not answer. Is frbr still running?");
  });
  if (response.ok) return response;
  const text = await response.text();
  const isPage = response.headers.get("Content-Type")?.startsWith("text/html");
  const message = (isPage ? parsed(text).querySelector(".lead")?.textContent : text) || response.statusText;
  throw new Error(message[0].toUpperCase() + message.slice(1).trim().replace(/\.?$/, "."));
}

export const part = async (path, fields) => parsed(await (await ask(path, fields)).text());
export const json = async (path) => (await ask(path)).json();

export function tell(text, { trouble = false, action } = {}) {
  const line = element("p", { className: trouble ? "told trouble" : "told" }, element("bdi", {}, text));
  if (action) line.append(element("button", { className: "quiet", onclick: action.run }, action.label));
  line.append(element("button", { className: "quiet", ariaLabel: "Dismiss", onclick: () => line.remove() }, "×"));
  told.replaceChildren(line);
}

async function poll() {
  clearTimeout(timer);
  let pause = 3000;
  try {
    const keys = [...following.keys()].slice(0, 100).join(" ");
    const { waiting, hindrance, over } = await json(`/desk/status?${new URLSearchParams({ keys })}`);
    for (const [key, refusal] of Object.entries(over)) {
      following.get(key)?.(refusal);
      following.delete(key);
    }
    const saved = `${waiting} saved, ${hindrance ? `waiting: ${hindrance}` : "being applied"}`;
    show(unsent ? "Saving…" : waiting ? saved : "Up to date", Boolean(unsent || waiting));
    if (!waiting && !following.size) return;
    pause = hindrance ? 1000 : 200;
  } catch {
    show("No connection", true);
  }
  clearTimeout(timer);
  timer = setTimeout(poll, pause);
}

function show(text, isBusy) {
  if (status.textContent !== text) status.textContent = text;
  status.className = isBusy ? "busy" : "";
}

// `saved` settles when the decision is on the server's disk, and `over` when it has had its turn.
export function send(path, fields) {
  const bytes = crypto.getRandomValues(new Uint8Array(8));
  const key = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  unsent += 1;
  show("Saving…", true);
  const saved = lastSent.then(async () => (await ask(path, [...fields, ["key", key]])).json());
  lastSent = saved.catch(() => {}).then(() => (unsent -= 1));
  const over = lastSent.then(() => saved).then(() => new Promise((resolve) => following.set(key, resolve)));
  over.catch(() => {}); // whoever awaits `saved` reports it
  lastSent.then(() => setTimeout(poll));
  return { key, saved, over };
}

addEventListener("beforeunload", (event) => unsent && event.preventDefault());
poll();
