// Finding another work or agent as the cataloguer types.
import { part, tell } from "./sending.js";

const timers = new WeakMap();

export async function look(picker) {
  const input = picker.querySelector("input[type=search]");
  const q = input.value;
  const found = picker.querySelector(".found");
  try {
    const choices = await part(`${picker.dataset.find}&${new URLSearchParams({ q })}`);
    if (q !== input.value || found.dataset.q === q) return;
    found.replaceChildren(choices);
    found.dataset.q = q;
  } catch (error) {
    tell(error.message, { trouble: true });
  }
}

document.addEventListener("input", ({ target }) => {
  const picker = target.type === "search" && target.closest(".picker");
  if (!picker) return;
  clearTimeout(timers.get(picker));
  timers.set(picker, setTimeout(look, 120, picker));
});

// From the box, Enter or the down arrow goes to the first that was found.
document.addEventListener("keydown", async (event) => {
  const picker = event.target.type === "search" && event.target.closest(".picker");
  if (!picker || event.isComposing || !["Enter", "ArrowDown"].includes(event.key)) return;
  event.preventDefault();
  await look(picker);
  const first = picker.querySelector("[type=radio]");
  if (first) Object.assign(first, { checked: true }).focus();
});
