// Colours SPARQL. Text reaches the page only as text nodes.

const tokens = new RegExp([
  /(?<comment>#.*)/,
  /(?<iri><[^\s<>"{}|^`\\]*>)/,
  /(?<literal>"""[^]*?"""|'''[^]*?'''|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|@[a-zA-Z-]+|\d+(?:\.\d+)?)/,
  /(?<variable>[?$][\p{L}\p{N}_]+)/u,
  /(?<name>[\p{L}\p{N}_-]{0,40}:[\p{L}\p{N}_%-]*)/u,
  /(?<keyword>\p{L}[\p{L}\p{N}_]*)/u,
  /\s+|[^]/,
].map((part) => part.source).join("|"), "gu");

// highlight fills view with text. The token at the offset fault, if any, is marked.
export function highlight(view, text, fault = -1) {
  const content = document.createDocumentFragment();
  // The last space gives an error at the very end a place, and an empty last line its height.
  for (const match of (text + " ").matchAll(tokens)) {
    const faulty = fault >= match.index && fault < match.index + match[0].length;
    const kind = faulty ? "fault" : Object.keys(match.groups).find((name) => match.groups[name]);
    if (kind) {
      content.append(Object.assign(document.createElement("span"), { className: kind, textContent: match[0] }));
    } else {
      content.append(match[0]);
    }
  }
  view.replaceChildren(content);
}

// placeOf returns the rectangle of the character at an offset in view.
export function placeOf(view, offset) {
  const texts = document.createTreeWalker(view, NodeFilter.SHOW_TEXT);
  while (texts.nextNode() && offset >= texts.currentNode.length) {
    offset -= texts.currentNode.length;
  }
  const range = document.createRange();
  range.setStart(texts.currentNode, offset);
  range.setEnd(texts.currentNode, offset + 1);
  return range.getBoundingClientRect();
}
