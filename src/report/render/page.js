// Every position of a slider is already in the page; this only chooses which one shows.
document.addEventListener("input", ({ target: slider }) => {
  const sweep = slider instanceof HTMLInputElement && slider.closest(".sweep");
  if (!sweep) return;
  const chosen = slider.valueAsNumber - 1;
  sweep.querySelector("output")?.replaceChildren(slider.value);
  sweep.querySelectorAll(".stop").forEach((stop, index) => stop.toggleAttribute("hidden", index !== chosen));
  sweep.querySelectorAll("ol li").forEach((cell, index) => cell.classList.toggle("current", index === chosen));
});
