// Figures as SVG files.
import {html} from "./dom.js";
import {blankSvg} from "./figure.js";

/**
 * Saves figures of one size as one file, three to a row.
 * @param {Element[]} figures
 * @param {string} name
 */
export function saveFigures(figures, name) {
  const [width, height] = ["width", "height"].map((side) => Number(figures[0].getAttribute(side)));
  const columns = Math.min(3, figures.length);
  const sheet = blankSvg(columns * width, Math.ceil(figures.length / columns) * height, name);
  figures.forEach((figure, k) => {
    const copy = /** @type {Element} */ (figure.cloneNode(true));
    const group = sheet.appendChild(document.createElementNS(sheet.namespaceURI, "g"));
    group.setAttribute(
      "transform",
      `translate(${(k % columns) * width} ${Math.floor(k / columns) * height})`,
    );
    copy.querySelectorAll(".transient").forEach((part) => part.remove());
    group.append(...copy.children);
  });
  const text = new XMLSerializer().serializeToString(sheet) + "\n";
  const href = URL.createObjectURL(new Blob([text], {type: "image/svg+xml"}));
  html("a", {href, download: `${name}.svg`}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** @type {(folder: string, figure: string) => string} */
export const fileName = (folder, figure) =>
  [...(folder.match(/[\w.-]*\w/g) || []).slice(-1), figure].join("-");
