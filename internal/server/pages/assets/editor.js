// Turns the query page's text area into an editor. The page works without this.

import { addCompletion } from "./complete.js";
import { highlight } from "./highlight.js";
import { addHistory } from "./history.js";

const editor = document.querySelector(".editor");
const input = editor.querySelector("textarea");
const view = Object.assign(document.createElement("pre"), { ariaHidden: "true" });
const run = document.getElementById("run");
const share = document.getElementById("share");

// offsetOf takes a line and a column that count from 1, the latter in characters.
function offsetOf(line, column) {
  const lines = input.value.split("\n");
  const above = lines.slice(0, line - 1).reduce((length, text) => length + text.length + 1, 0);
  return above + [...(lines[line - 1] ?? "")].slice(0, column - 1).join("").length;
}

function followScroll() {
  view.scrollTop = input.scrollTop;
}

function showFault() {
  const offset = offsetOf(Number(editor.dataset.line), Number(editor.dataset.column));
  highlight(view, input.value, offset);
  input.focus();
  input.setSelectionRange(offset, offset);
  input.scrollTop = (view.querySelector(".fault")?.offsetTop ?? 0) - input.clientHeight / 2;
}

async function copyLink() {
  const address = new URL(input.form.action);
  address.searchParams.set("query", input.value);
  if (input.form.querySelector("[type=checkbox]").checked) address.searchParams.set("infer", "true");
  history.replaceState(null, "", address);
  try {
    await navigator.clipboard.writeText(address.href);
    share.textContent = "Link copied";
  } catch {
    // Browsers give the clipboard only to HTTPS and localhost.
    share.textContent = "The link is in the address bar";
  }
}

editor.prepend(view);
input.addEventListener("scroll", followScroll);
input.addEventListener("input", () => {
  highlight(view, input.value);
  followScroll();
  share.textContent = "Copy link";
});
input.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    input.form.requestSubmit();
  }
});
input.form.addEventListener("submit", () => (run.textContent = "Running…"));
// Going back restores the text, with no input event.
addEventListener("pageshow", () => {
  run.textContent = "Run query";
  if (view.textContent !== input.value + " ") highlight(view, input.value);
});
share.addEventListener("click", copyLink);
share.ariaLive = "polite";
share.hidden = false;

if (editor.dataset.line) {
  showFault();
} else {
  highlight(view, input.value);
}
addHistory(document.getElementById("history"), input.form);
addCompletion(editor, input, view, await (await fetch(editor.dataset.terms)).json());
