// The one time and the one stretch of time that every picture of a page shows, and their controls.

/**
 * @typedef {object} TimeView
 * @property {(time: number) => void} show
 * @property {(span: Pair, zoomed: boolean) => void} [zoom] to the times from and to
 */

class Timeline {
  /** @param {number} duration */
  constructor(duration) {
    this.duration = duration || 1;
    this.time = 0;
    /** @type {Pair} */
    this.span = [0, this.duration];
    /** @type {TimeView[]} */
    this.views = [];
  }

  get width() {
    return this.span[1] - this.span[0];
  }

  get zoomed() {
    return this.width < this.duration;
  }

  /** @param {TimeView} view */
  add(view) {
    this.views.push(view);
    view.zoom?.(this.span, this.zoomed);
    view.show(this.time);
  }

  /** @param {number} time it is kept within the span */
  seek(time) {
    this.time = Math.min(Math.max(time, this.span[0]), this.span[1]);
    this.views.forEach((view) => view.show(this.time));
  }

  /**
   * @param {number} from
   * @param {number} width it is kept from 0.05 s to the whole run
   */
  zoom(from, width) {
    const kept = Math.min(Math.max(width, 0.05), this.duration);
    const start = Math.min(Math.max(from - (kept - width) / 2, 0), this.duration - kept);
    this.span = [start, start + kept];
    this.views.forEach((view) => view.zoom?.(this.span, this.zoomed));
    this.seek(this.time);
  }

  /**
   * @param {number} factor above 1 to zoom in
   * @param {number} fixed the time that stays in its place
   */
  magnify(factor, fixed = this.time) {
    this.zoom(fixed - (fixed - this.span[0]) / factor, this.width / factor);
  }

  /** @param {number} seconds */
  pan(seconds) {
    this.zoom(this.span[0] + seconds, this.width);
  }

  reset() {
    this.zoom(0, this.duration);
  }

  /**
   * Lets the pointer steer from a plot whose x axis is the span.
   * @param {Plot} plot
   */
  listenTo(plot) {
    const { picture, frame } = plot;
    const selection = plot.area.appendChild(
      svg("path", { class: "live", fill: INK, opacity: 0.12 }),
    );
    const shareAt = (/** @type {MouseEvent} */ event) =>
      Math.min(Math.max((plot.pixelOf(event).x - frame.x) / frame.width, 0), 1);
    const timeAt = (/** @type {number} */ share) => this.span[0] + share * this.width;
    /** @type {{share: number, time: number, pans: boolean} | null} */
    let grip = null;
    const letGo = () => {
      grip = null;
      selection.removeAttribute("d");
    };

    picture.classList.add("timed");
    picture.onpointerdown = (event) => {
      if (event.button !== 0) return;
      event.preventDefault();
      picture.setPointerCapture(event.pointerId);
      grip = { share: shareAt(event), time: timeAt(shareAt(event)), pans: event.shiftKey };
    };
    picture.onpointermove = (event) => {
      if (!grip) return;
      if (grip.pans) return this.pan(grip.time - timeAt(shareAt(event)));
      const [from, to] = [grip.share, shareAt(event)].map((share) => frame.x + share * frame.width);
      fill(selection, { d: `M${from} ${frame.y}H${to}v${frame.height}H${from}Z` });
    };
    picture.onpointerup = (event) => {
      const ended = grip;
      letGo();
      if (!ended || ended.pans) return;
      const time = timeAt(shareAt(event));
      if (Math.abs(shareAt(event) - ended.share) * frame.width < 4) this.seek(time);
      else this.zoom(Math.min(time, ended.time), Math.abs(time - ended.time));
    };
    picture.onpointercancel = letGo;
    picture.ondblclick = () => this.reset();
    // The plain wheel is left to scroll the page. A pinch on a touchpad also comes with Ctrl.
    picture.onwheel = (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      const notches = Math.min(Math.max(event.deltaY / 50, -1), 1);
      this.magnify(1.5 ** -notches, timeAt(shareAt(event)));
    };
  }
}

/**
 * Plays from the present time to the end of the span.
 * @param {Timeline} timeline
 * @returns the button, and the menu of speeds
 */
function playControls(timeline) {
  const button = html("button", { type: "button", id: "play" }, "Play");
  const paces = [0.1, 1, 4, 16, 64].map((pace) => html("option", { value: pace }, `${pace}×`));
  const pace = html("select", { "aria-label": "playback speed" }, ...paces);
  pace.value = timeline.duration > 240 ? "16" : "4";
  let frame = 0;
  const pause = () => {
    cancelAnimationFrame(frame);
    button.textContent = "Play";
  };
  const play = (/** @type {number} */ before) => {
    frame = requestAnimationFrame((now) => {
      timeline.seek(timeline.time + (Math.max(0, now - before) / 1000) * Number(pace.value));
      if (timeline.time < timeline.span[1]) play(now);
      else pause();
    });
  };
  button.onclick = () => {
    if (button.textContent === "Pause") return pause();
    if (timeline.time >= timeline.span[1]) timeline.seek(0);
    button.textContent = "Pause";
    play(performance.now());
  };
  return [button, pace];
}

/**
 * The bar that stays in sight while the page scrolls.
 * @param {Timeline} timeline
 * @param {(time: number) => string} describe
 */
function playback(timeline, describe) {
  const slider = html("input", { type: "range", step: "any", "aria-label": "time" });
  slider.oninput = () => timeline.seek(slider.valueAsNumber);
  const action = (
    /** @type {string} */ id,
    /** @type {string} */ text,
    /** @type {() => void} */ onclick,
  ) => Object.assign(html("button", { type: "button", id }, text), { onclick });
  const whileZoomed = [
    action("zoom-out", "Zoom out", () => timeline.magnify(1 / 2)),
    action("earlier", "Earlier", () => timeline.pan(-timeline.width / 2)),
    action("later", "Later", () => timeline.pan(timeline.width / 2)),
    action("reset-zoom", "Reset", () => timeline.reset()),
  ];
  const readout = html("output");
  timeline.add({
    zoom: ([min, max], zoomed) => {
      fill(slider, { min, max });
      whileZoomed.forEach((button) => (button.disabled = !zoomed));
    },
    show: (time) => {
      slider.valueAsNumber = time;
      readout.value = describe(time);
    },
  });
  const [play, pace] = playControls(timeline);
  const zoomIn = action("zoom-in", "Zoom in", () => timeline.magnify(2));
  return html("div", { class: "playback" }, play, slider, pace, zoomIn, ...whileZoomed, readout);
}

function chartHelp() {
  return html(
    "p",
    { class: "muted help" },
    "Drag across a chart to zoom all of them, or hold Ctrl and scroll. Hold Shift and drag to " +
      "pan. Click to go to a time, and double-click to reset.",
  );
}
