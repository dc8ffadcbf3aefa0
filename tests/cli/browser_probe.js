// Runs before the page's own script: collects its faults, and gives the tests their tools.
const faults = [];
addEventListener("error", (event) => faults.push(event.message));
addEventListener("securitypolicyviolation", (event) => faults.push(`fetches ${event.blockedURI}`));

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const one = (selector, within = document) => within.querySelector(selector);
const figures = (name) => all(`figure[data-name=${name}]`);
const texts = (selector, within) => all(selector, within).map((element) => element.textContent);

/** The pieces of the matching paths, each as its list of numbers. */
const pieces = (selector, within) =>
  all(selector, within)
    .flatMap((path) => path.getAttribute("d").split("M").slice(1))
    .map((piece) => piece.match(/-?[\d.]+/g).map(Number));

/** Clicks a button, and gives the file that it would download. */
async function saved(button) {
  let blob, name;
  URL.createObjectURL = (made) => ((blob = made), "#");
  HTMLAnchorElement.prototype.click = function () {
    name = this.download;
  };
  globalThis.Blob = function (parts) {
    this.parts = parts;
  };
  button.click();
  return {name, text: blob.parts.join("")};
}

async function answer(question) {
  const value = await question().catch((fault) => faults.push(fault.stack));
  for (const element of all("svg *"))
    for (const attribute of element.attributes)
      if (/NaN|Infinity|undefined/.test(attribute.value)) faults.push(`bad ${attribute.name}`);
  if (/NaN|undefined/.test(texts("svg").join())) faults.push("bad label");
  document.body.replaceChildren();
  document.documentElement.dataset.answer = encodeURIComponent(
    JSON.stringify({value: value ?? null, faults: faults.slice(0, 5)}),
  );
}
