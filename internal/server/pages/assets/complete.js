// Offers RiC-O terms while a rico: name is typed.

import { placeOf } from "./highlight.js";

const mostOffered = 8;

// matching puts the names that start with the text before those that only contain it.
function matching(names, text) {
  const rank = (name) => (name.startsWith(text) ? 0 : name.toLowerCase().startsWith(text.toLowerCase()) ? 1 : 2);
  return names
    .filter((name) => name.toLowerCase().includes(text.toLowerCase()))
    .sort((a, b) => rank(a) - rank(b) || a.length - b.length)
    .slice(0, mostOffered);
}

export function addCompletion(editor, input, view, names) {
  const list = Object.assign(document.createElement("ul"), { id: "completions", className: "completions", role: "listbox", ariaLabel: "RiC-O terms" });
  editor.append(list);
  input.setAttribute("aria-autocomplete", "list");
  input.setAttribute("aria-controls", list.id);
  let offered = [];
  let chosen = 0;
  let start = 0;

  function close() {
    list.hidden = true;
    input.removeAttribute("aria-activedescendant");
  }

  function choose(index) {
    chosen = (index + offered.length) % offered.length;
    [...list.children].forEach((item, i) => item.setAttribute("aria-selected", i === chosen));
    input.setAttribute("aria-activedescendant", list.children[chosen].id);
  }

  function accept(name) {
    const rest = input.value.slice(input.selectionStart).match(/^\w*/)[0];
    input.setSelectionRange(start, input.selectionStart + rest.length);
    // Only this older call keeps the change in the browser's undo history.
    if (!document.execCommand("insertText", false, name)) {
      input.setRangeText(name, input.selectionStart, input.selectionEnd, "end");
      input.dispatchEvent(new Event("input"));
    }
    close();
  }

  function offer() {
    const typed = input.value.slice(0, input.selectionStart).match(/(?<![\w:?$]|prefix\s+)rico:(\w*)$/i)?.[1];
    offered = typed === undefined ? [] : matching(names, typed);
    if (offered.length === 0 || offered[0] === typed) {
      return close();
    }
    start = input.selectionStart - typed.length;
    list.replaceChildren(...offered.map((name, i) =>
      Object.assign(document.createElement("li"), { id: `completion-${i}`, role: "option", textContent: name })));
    list.hidden = false;
    const place = placeOf(view, start - 1);
    const frame = editor.getBoundingClientRect();
    list.style.left = `${Math.max(0, Math.min(place.left - frame.left, frame.width - list.offsetWidth))}px`;
    list.style.top = `${place.bottom - frame.top}px`;
    choose(0);
  }

  const keys = {
    ArrowDown: () => choose(chosen + 1),
    ArrowUp: () => choose(chosen - 1),
    Enter: () => accept(offered[chosen]),
    Tab: () => accept(offered[chosen]),
    Escape: close,
  };
  input.addEventListener("keydown", (event) => {
    if (!list.hidden && keys[event.key] && !event.ctrlKey && !event.metaKey && !event.isComposing) {
      event.preventDefault();
      keys[event.key]();
    } else if (/^(Arrow|Home|End|Page)/.test(event.key)) {
      close();
    }
  });
  list.addEventListener("mousedown", (event) => {
    event.preventDefault();
    if (event.target !== list) accept(event.target.textContent);
  });
  input.addEventListener("input", offer);
  input.addEventListener("blur", close);
  input.addEventListener("click", close);
  close();
}
