// Fills in the page: its figures, its navigation, and the list of what the release lacks.

const populations = Object.keys(report.values.population);
const sections = report.sections.map((section) => ({
  ...section,
  isLeftOut: section.is_from_papers && !report.has_papers,
  node: document.getElementById(section.name),
  views: section.figures.map((figure) => new FigureView(figure)),
}));
const charts = () => sections.flatMap(({ views }) => views).filter((view) => view.chart && !view.node.hidden);
const contents = document.querySelector("nav details");
const isBarOnTop = matchMedia("(max-width: 64rem)");

// One entry for each thing that is needed, however many figures wait for it.
function lacking() {
  const titles = new Map();
  for (const section of sections) {
    for (const { figure, node } of section.views) {
      const needs = section.isLeftOut
        ? "Build with the setting paper_analyses on."
        : (figure.needs ?? section.needs);
      // A figure with no query is for releases of another version.
      if (!node.hidden || !needs || !report.results[figure.name].sql) continue;
      titles.set(needs, [...(titles.get(needs) ?? []), section.node.hidden ? section.title : figure.title]);
    }
  }
  return [...titles].map(([needs, own]) =>
    element("li", {}, needs, element("small", {}, `For: ${distinct(own).join(" · ")}`)),
  );
}

function showPage() {
  const population = populations.find((code) => code === address.choices.get("population")) ?? populations[0];
  for (const node of document.querySelectorAll("[data-population]"))
    node.hidden = node.dataset.population !== population;
  document.getElementById("place").textContent = valueLabel("population", population);
  if (populations.length > 1) {
    const choice = { column: "population", options: populations, value: population };
    document.getElementById("population").replaceChildren(menu(choice, choosePopulation));
  }
  for (const { node, views, name, isLeftOut } of sections) {
    views.forEach((view) => view.show(population, !isLeftOut));
    const isEmpty = views.every((view) => view.node.hidden) && !node.querySelector(".warning:not([hidden])");
    node.hidden = isEmpty && views.length > 0 && name !== "summary";
  }
  const missing = lacking();
  document.querySelector("#missing ul").replaceChildren(...missing);
  document.getElementById("missing").hidden = !missing.length;
  for (const link of document.querySelectorAll("nav li a")) {
    link.parentNode.hidden = document.getElementById(link.hash.slice(1)).hidden;
  }
  for (const card of document.querySelectorAll(".gist")) {
    card.hidden =
      document.getElementById(card.dataset.section).hidden || !card.querySelector("p:not([hidden])");
  }
}

function choosePopulation(population) {
  address.choose("population", population, address.place);
  showPage();
  document.querySelector("#population select").focus({ preventScroll: true });
}

function followAddress() {
  const before = address.choices.toString();
  address.read();
  if (document.body.ariaBusy || address.choices.toString() !== before) showPage();
  const target = document.getElementById(address.place);
  if (!target) return;
  const fold = target.closest("section")?.querySelector(".fold");
  if (fold) fold.open = true;
  target.scrollIntoView();
}

function markPlace() {
  const links = [...document.querySelectorAll("nav li:not([hidden]) a")];
  const isPassed = (link) => document.getElementById(link.hash.slice(1)).getBoundingClientRect().top < 120;
  const current = links.findLast(isPassed) ?? links[0];
  for (const link of links) link.ariaCurrent = link === current ? "location" : null;
}

// A phone's address bar changes the height at every scroll, so only the width counts.
let resizing;
addEventListener("resize", () => {
  clearTimeout(resizing);
  const isStale = (view) => view.width !== document.querySelector("main").clientWidth;
  resizing = setTimeout(
    () =>
      charts()
        .filter(isStale)
        .forEach((view) => view.outdate()),
    200,
  );
});
addEventListener("beforeprint", () => charts().forEach((view) => view.draw()));
addEventListener("hashchange", followAddress);
// A link to where the address already points fires no change, but must still open its section.
addEventListener("click", ({ target }) => {
  if (target.hash && target.hash === location.hash) followAddress();
});
addEventListener("scroll", markPlace, { passive: true });
const foldContents = () => (contents.open = !isBarOnTop.matches);
isBarOnTop.onchange = foldContents;
contents.querySelector("div").addEventListener("click", foldContents);

foldContents();
followAddress();
markPlace();
document.body.ariaBusy = null;
