// MathJax reads this when it loads. Its menu is off, because some entries fetch more files.
window.MathJax = {
  options: { enableMenu: false },
  startup: { pageReady: () => MathJax.startup.defaultPageReady().finally(start) },
};

async function start() {
  // The speaker's window lacks the style that hides this second copy of each formula.
  document.querySelectorAll(".notes mjx-assistive-mml").forEach((copy) => copy.remove());
  document.querySelectorAll(".body").forEach(markSteps);
  for (const picture of document.querySelectorAll(".body img")) {
    await picture.decode().catch(() => null);
    picture.classList.toggle("tall", picture.naturalHeight > 0.56 * picture.naturalWidth);
  }
  await Reveal.initialize({
    width: 1280,
    height: 720,
    margin: 0,
    maxScale: 4,
    center: false,
    controls: false,
    transition: "none",
    hash: true,
    // The speaker's window counts from zero, and would otherwise pull the lecture back a slide.
    hashOneBasedIndex: !new URLSearchParams(location.search).has("receiver"),
    scrollActivationWidth: null,
    // With this, the speaker's window says whether the lecture is ahead of its plan or behind.
    defaultTiming: document.querySelector('section:not([data-timing="0"])') ? 0 : null,
    plugins: [RevealNotes],
  });
  Reveal.addKeyBinding({ keyCode: 78, key: "N", description: "Show or hide the notes" }, () => {
    Reveal.configure({ showNotes: !Reveal.getConfig().showNotes });
    Reveal.layout();
  });
}

// After a pause the blocks come together, and after "Steps:" they come a piece at a time.
function markSteps(body) {
  let step = -1;
  let mark = null;
  const reveal = (element) => {
    element.classList.add("fragment");
    element.dataset.fragmentIndex = step;
  };
  for (const block of body.children) {
    if (block.matches("hr.pause, hr.steps")) {
      mark = block.className;
      if (mark === "pause") step += 1;
    } else if (mark === "pause") {
      reveal(block);
    } else if (mark === "steps") {
      // A block's first piece comes with it, so that no step shows only an empty box.
      for (const piece of [block, ...pieces(block).slice(1)]) {
        step += 1;
        reveal(piece);
      }
    }
  }
}

// A list's items, a table's rows or a derivation's lines.
function pieces(block) {
  if (block.matches("ul, ol")) return [...block.children];
  if (block.matches("table")) return [...block.querySelectorAll("tbody > tr")];
  const lines = '[data-mml-node="math"] > [data-mml-node="mtable"] > [data-mml-node="mtr"]';
  return [...block.querySelectorAll(`.displayed ${lines}`)];
}

// A slider that kept the focus would take the keys that move to the next slide.
document.addEventListener("pointerup", (event) => event.target.closest?.("input")?.blur());

// A click on the left quarter goes back, and one anywhere else goes on.
document.querySelector(".reveal").addEventListener("click", (event) => {
  const busy = event.target.closest(
    "a, button, .pk-slider-control, .progress, .speaker-notes, .pause-overlay",
  );
  if (busy || !Reveal.isReady() || Reveal.isOverview() || String(getSelection())) return;
  event.clientX < innerWidth / 4 ? Reveal.prev() : Reveal.next();
});
