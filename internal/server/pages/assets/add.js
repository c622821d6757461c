// Sends files as soon as they are dropped or chosen, and shows how far they are. The form works without this.

const form = document.getElementById("upload");
const chooser = form.elements.file;
const [sending, refused] = ["sending", "refused"].map((id) => document.getElementById(id));

function refuse(message) {
  [sending.hidden, refused.hidden, chooser.value] = [true, false, ""];
  refused.textContent = message.charAt(0).toUpperCase() + message.slice(1);
}

// send takes pairs of a path and a file.
function send(files) {
  if (!sending.hidden) return;
  if (files.length === 0) return refuse("There are no files in that.");
  const limit = Number(form.dataset.maxBytes);
  if (files.reduce((size, [, file]) => size + file.size, 0) > limit) {
    return refuse(`That is over the limit of ${limit / 2 ** 20} MiB for one upload. Send fewer files at a time, or put them in a .zip.`);
  }
  const body = new FormData(form);
  body.delete("file");
  for (const [path, file] of files) body.append("file", file, path);
  [sending.hidden, refused.hidden] = [false, true];
  sending.firstChild.textContent = `Sending ${files.length === 1 ? files[0][0] : `${files.length} files`}…`;
  // fetch cannot tell how much it has sent.
  const request = new XMLHttpRequest();
  request.upload.onprogress = (event) => (sending.lastChild.value = (100 * event.loaded) / event.total);
  request.onload = () => (request.status === 200 ? location.assign(request.responseURL) : refuse(request.responseText));
  request.onerror = () => refuse("The files could not be sent. Is ricograph still running?");
  request.open("POST", form.action);
  request.send(body);
}

async function filesIn(entry) {
  if (entry.isFile) return [[entry.fullPath.slice(1), await new Promise((found, failed) => entry.file(found, failed))]];
  const [reader, files] = [entry.createReader(), []];
  // A folder is read some entries at a time.
  for (let some; (some = await new Promise((found, failed) => reader.readEntries(found, failed))).length > 0; ) {
    for (const inner of some) if (!inner.name.startsWith(".")) files.push(...(await filesIn(inner)));
  }
  return files;
}

const named = (files) => [...files].map((file) => [file.name, file]);

document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  form.classList.add("receiving");
});
document.addEventListener("dragleave", () => form.classList.remove("receiving"));
document.addEventListener("drop", async (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  form.classList.remove("receiving");
  const entries = [...event.dataTransfer.items].map((item) => item.webkitGetAsEntry?.());
  if (!entries.every(Boolean)) return send(named(event.dataTransfer.files));
  try {
    send((await Promise.all(entries.map(filesIn))).flat());
  } catch (error) {
    refuse(`The files could not be read: ${error.message}`);
  }
});
chooser.addEventListener("change", () => chooser.files.length > 0 && send(named(chooser.files)));
// Going back restores the page as it was left.
addEventListener("pageshow", (event) => event.persisted && ([sending.hidden, chooser.value] = [true, ""]));
document.getElementById("send").hidden = true;
form.classList.add("at-once");
