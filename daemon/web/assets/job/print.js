import { formatTime } from "../charts/time.js";

/** It fits inside the margins of both A4 and US Letter. */
const PAGE_HEIGHT_PX = 965;
const SHRINK = 0.95;
const SMALLEST = 0.2;

/** Lays the answer out for paper, in as many columns as let it be largest, and shrinks it until it fits one page. */
function fitToPage() {
  const content = document.querySelector("#content[data-view=job]");
  const stamp = content?.querySelector(".printed");
  if (!(content instanceof HTMLElement && stamp instanceof HTMLElement)) return;
  stamp.textContent = `Printed ${formatTime(Date.now(), stamp.dataset.zone ?? "UTC", { year: true })}.`;
  document.documentElement.classList.add("paper");
  const fits = (/** @type {number} */ columns) => {
    content.style.setProperty("--columns", String(columns));
    const cut = [...content.querySelectorAll(".scroll")].some((each) => each.scrollWidth > each.clientWidth + 1);
    return !cut && document.body.getBoundingClientRect().height <= PAGE_HEIGHT_PX;
  };
  for (let scale = 1; scale > SMALLEST; scale *= SHRINK) {
    content.style.setProperty("--scale", String(scale));
    if ([1, 2, 3, 4, 5].some(fits)) return;
  }
}

addEventListener("beforeprint", fitToPage);
addEventListener("afterprint", () => document.documentElement.classList.remove("paper"));
