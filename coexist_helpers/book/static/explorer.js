// Plays the explorers that explorers/static.py precomputed: a move only swaps coordinates.
(() => {
  "use strict";

  function decode(text, resolution) {
    let total = 0;
    if (!text) return [];
    return text.split(" ").map((word) => (word === "n" ? NaN : (total += +word) / resolution));
  }

  function place(group, xs, ys) {
    const line = group.querySelector(":scope > path");
    if (line) {
      let path = "";
      let pen = "M";
      xs.forEach((x, k) => {
        if (!Number.isNaN(x)) path += `${pen}${x} ${ys[k]}`;
        pen = Number.isNaN(x) ? "M" : "L";
      });
      line.setAttribute("d", path && "closed" in group.dataset ? `${path}Z` : path);
    }
    // The first marker is a hidden pattern for the others.
    const pattern = group.querySelector(":scope > g > use");
    if (pattern) {
      const markers = xs.flatMap((x, k) => {
        if (Number.isNaN(x)) return [];
        const marker = pattern.cloneNode();
        marker.removeAttribute("display");
        marker.setAttribute("x", x);
        marker.setAttribute("y", ys[k]);
        return [marker];
      });
      pattern.parentNode.replaceChildren(pattern, ...markers);
    }
  }

  function start(element, data) {
    const sliders = [...element.querySelectorAll("input[type=range]")];
    const reset = element.querySelector("button");

    function redraw() {
      let frame = 0;
      sliders.forEach((slider, k) => {
        const text = data.texts[k][slider.value];
        frame = frame * data.texts[k].length + +slider.value;
        slider.setAttribute("aria-valuetext", text);
        slider.nextElementSibling.textContent = text;
      });
      for (const group of element.querySelectorAll("[data-mark]")) {
        const [xs, ys] = data.marks[group.dataset.mark]
          .slice(2 * frame, 2 * frame + 2)
          .map((index) => decode(data.series[index], data.resolution));
        place(group, xs, ys);
      }
      element.querySelector(".explorer-verdict").textContent = data.verdicts[frame];
    }

    element.addEventListener("input", redraw);
    reset.addEventListener("click", () => {
      for (const slider of sliders) slider.value = slider.defaultValue;
      redraw();
    });
    for (const control of [...sliders, reset]) control.disabled = false;
    redraw();
  }

  document.addEventListener("DOMContentLoaded", () => {
    for (const element of document.querySelectorAll(".explorer")) {
      start(element, window.coexistExplorers[element.dataset.name]);
    }
  });
})();
