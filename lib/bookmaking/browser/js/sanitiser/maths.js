// Equations, set by the book's MathJax.

import { root } from "../site.js";

// TeX can make links, set styles and redefine the page's other equations. These commands cannot.
const COMMANDS = new Set(
  `alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi
  rho sigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega
  ell nabla partial infty prime top circ star ast dagger emptyset forall exists
  sum prod int lim min max arg exp log ln sin cos tan det mod bmod pmod sqrt frac tfrac dfrac binom
  times cdot div pm mp le leq ge geq lt gt ne neq approx sim simeq equiv propto ll gg in notin mid
  subset cup cap perp to rightarrow leftarrow Rightarrow Leftrightarrow implies iff
  dots ldots cdots vdots ddots quad qquad hat widehat bar overline underline tilde widetilde vec dot
  overbrace underbrace overset underset stackrel substack boxed
  left right middle big Big bigg Bigg bigl bigr Bigl Bigr lfloor rfloor lceil rceil langle rangle
  lvert rvert lVert rVert vert Vert lbrace rbrace backslash
  text textbf textit texttt textrm mathrm mathbf mathit mathsf mathtt mathcal mathbb operatorname
  displaystyle textstyle scriptstyle limits nolimits begin end hline phantom`.split(/\s+/),
);
// Code comes first, so that a dollar inside it is passed over.
const DELIMITED =
  /(```[^]*?```|`[^`\n]*`|\\\$)|\$\$([^]+?)\$\$|\\\[([^]+?)\\\]|\\\(([^]+?)\\\)|\$(?!\s)([^$`]+?)(?<!\s)\$(?!\d)/g;
let loading;

/** Return the equations in `source`, and its text with `mark(i)` in the place of each. */
export function mathsIn(source, mark) {
  const equations = [];
  const text = source.replace(DELIMITED, (_, code, dollars, brackets, parentheses, dollar) => {
    if (code) return code;
    const display = dollars ?? brackets;
    equations.push({ tex: display ?? parentheses ?? dollar, display: Boolean(display) });
    return mark(equations.length - 1);
  });
  return { text, equations };
}

/** A page with no equation of its own has not loaded MathJax. */
function loadMathJax() {
  loading ??= new Promise((resolve, reject) => {
    if (window.MathJax?.startup?.promise) return resolve();
    window.MathJax = { startup: { typeset: false } };
    const script = document.createElement("script");
    script.src = new URL("_static/mathjax/tex-chtml.js", root);
    script.onload = resolve;
    script.onerror = () => {
      loading = undefined;
      reject();
    };
    document.head.append(script);
  });
  return loading.then(() => window.MathJax.startup.promise);
}

/** Return an equation as an element, or as its source if it has a command that is not allowed. */
export async function typeset({ tex, display }) {
  const commands = [...tex.matchAll(/\\([A-Za-z]+|[^])/g)].map((match) => match[1]);
  if (commands.some((name) => /[A-Za-z]/.test(name) && !COMMANDS.has(name))) {
    return Object.assign(document.createElement("code"), { textContent: tex });
  }
  await loadMathJax();
  const { MathJax } = window;
  const equation = await MathJax.tex2chtmlPromise(tex, { display });
  // This adds the styles of the letters that the page had not used before.
  MathJax.startup.document.clear();
  MathJax.startup.document.updateDocument();
  return equation;
}
