// Keeps the queries that have run, the latest first, in the browser's own storage.

const key = "ricograph-queries";
const [mostKept, longestKept] = [20, 20000];

// gist is a query on one line, less its prefixes.
const gist = (text) => text.replace(/^\s*PREFIX\b.*$/gim, "").replace(/\s+/g, " ").trim() || text;

export function addHistory(panel, form) {
  let queries;
  try {
    queries = JSON.parse(localStorage.getItem(key)) ?? [];
    // The form's own values may be ones that the browser has restored.
    const ran = { text: form.elements.query.defaultValue, infer: form.querySelector("[type=checkbox]").defaultChecked };
    if (panel.dataset.ran && ran.text.length <= longestKept) {
      queries = [ran, ...queries.filter((old) => old.text !== ran.text)].slice(0, mostKept);
      localStorage.setItem(key, JSON.stringify(queries));
    }
  } catch {
    return; // The browser allows no storage.
  }
  for (const { text, infer } of queries) {
    const link = Object.assign(document.createElement("a"), { href: `/query?${new URLSearchParams({ query: text, infer })}`, textContent: gist(text) });
    panel.querySelector("ol").appendChild(document.createElement("li")).append(link);
  }
  panel.hidden = queries.length === 0;
  panel.querySelector("button").addEventListener("click", () => {
    localStorage.removeItem(key);
    panel.hidden = true;
    form.elements.query.focus();
  });
}
