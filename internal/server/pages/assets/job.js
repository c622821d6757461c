// Follows a job's progress, and shows its result when it ends. Without this, the page reloads itself.

const panel = document.getElementById("progress");
const [status, bar] = [panel.querySelector("[role=status]"), panel.querySelector("progress")];

// The server holds each reply for a moment while the job runs.
for (;;) {
  let progress;
  try {
    const reply = await fetch(`${panel.action}?format=json`);
    progress = reply.ok ? await reply.json() : { busy: false };
  } catch {
    status.textContent = "ricograph does not answer. Is it still running?";
    await new Promise((resume) => setTimeout(resume, 2000));
    continue;
  }
  if (!progress.busy) break;
  if (status.textContent !== `${progress.doing}…`) status.textContent = `${progress.doing}…`;
  if (progress.percent < 0) bar.removeAttribute("value");
  else bar.value = progress.percent;
}
location.reload();
