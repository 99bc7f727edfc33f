// Every position of a slider is already in the page; this only chooses which one shows.
for (const sweep of document.querySelectorAll(".sweep")) {
  const slider = sweep.querySelector("input");
  const show = () => {
    const chosen = slider.valueAsNumber - 1;
    sweep.querySelector("output").textContent = slider.value;
    sweep.querySelectorAll(".stop").forEach((stop, index) => { stop.hidden = index !== chosen; });
    sweep.querySelectorAll("ol li").forEach((cell, index) => cell.classList.toggle("current", index === chosen));
  };
  slider.addEventListener("input", show);
  show();
}
