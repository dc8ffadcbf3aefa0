// The current time, and the controls that change it.
import {findingText} from "./data.js";
import {button, byId, inputById} from "./dom.js";
import {timeText} from "./words.js";

/** @typedef {import("./data.js").Run} Run */

export class Timeline {
  /**
   * @param {Run[]} runs
   * @param {(time: number) => void} onChange
   */
  constructor(runs, onChange) {
    const times = runs.flatMap((run) => run.frames.map((frame) => frame.time));
    this.times = [...new Set(times)].sort((a, b) => a - b);
    this.start = this.times[0];
    this.span = this.times[this.times.length - 1] - this.start;
    this.index = 0;
    this.onChange = onChange;
    this.animation = 0;
    const slider = inputById("slider");
    slider.max = "1";
    slider.addEventListener("input", () =>
      this.seek(this.start + this.span * Number(slider.value)),
    );
    slider.addEventListener("keydown", (event) => {
      if (!event.key.startsWith("Arrow")) return;
      event.preventDefault();
      this.step(event.key === "ArrowLeft" || event.key === "ArrowDown" ? -1 : 1);
    });
    byId("back").addEventListener("click", () => this.step(-1));
    byId("forward").addEventListener("click", () => this.step(1));
    byId("play").addEventListener("click", () => (this.animation ? this.pause() : this.play()));
  }

  /** @returns {number} */
  get time() {
    return this.times[this.index];
  }

  /** @type {(time: number) => number} */
  shareOf(time) {
    return Math.max(0, Math.min(1, (time - this.start) / this.span || 0));
  }

  /**
   * Goes to the nearest frame.
   * @param {number} time
   */
  goTo(time) {
    this.index = this.times.reduce(
      (best, other, k) => (Math.abs(other - time) < Math.abs(this.times[best] - time) ? k : best),
      0,
    );
    inputById("slider").value = String(this.shareOf(this.time));
    byId("clock").textContent = timeText(this.time);
    this.onChange(this.time);
  }

  /** @param {number} time */
  seek(time) {
    this.pause();
    this.goTo(time);
  }

  /** @param {number} frames */
  step(frames) {
    this.seek(this.times[Math.max(0, Math.min(this.times.length - 1, this.index + frames))]);
  }

  pause() {
    cancelAnimationFrame(this.animation);
    this.animation = 0;
    byId("play").textContent = "Play";
  }

  play() {
    const seconds = Math.max(2, Math.min(25, this.times.length / 12));
    const from = this.index === this.times.length - 1 ? 0 : this.shareOf(this.time);
    const began = performance.now();
    const advance = () => {
      const share = from + (performance.now() - began) / 1000 / seconds;
      this.goTo(this.start + this.span * share);
      if (share < 1) this.animation = requestAnimationFrame(advance);
      else this.pause();
    };
    byId("play").textContent = "Pause";
    advance();
  }

  /**
   * @param {Run} run
   * @param {import("./data.js").Finding} finding
   * @param {() => void} action
   */
  mark(run, finding, action) {
    const title = `${run.folder}: ${findingText(finding)}`;
    const marker = button("▼", action, {
      class: `finding ${finding.tone}`,
      title,
      "aria-label": title,
    });
    marker.style.left = `calc(8px + (100% - 16px) * ${this.shareOf(finding.time)})`;
    byId("track").prepend(marker);
  }
}
