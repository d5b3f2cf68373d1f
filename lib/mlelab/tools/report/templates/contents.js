// Keep the contents bar on the section that is being read.
(() => {
  const contents = document.getElementById("contents");
  const wide = matchMedia("(min-width: 1100px)");
  const links = [...contents.querySelectorAll("a")];
  const targets = links.map((link) => document.getElementById(link.hash.slice(1)));
  let current;

  function follow() {
    const link = links[Math.max(0, targets.findLastIndex((target) => target.getBoundingClientRect().top < 120))];
    if (link === current) return;
    current?.removeAttribute("aria-current");
    contents.querySelector(".current")?.classList.remove("current");
    const chapter = link.closest("details > ol > li");
    chapter.classList.add("current");
    link.setAttribute("aria-current", "location");
    document.getElementById("here").textContent = chapter.firstElementChild.textContent;
    current = link;
  }

  const fit = () => (contents.open = wide.matches);
  wide.addEventListener("change", fit);
  links.forEach((link) => link.addEventListener("click", fit));
  addEventListener("scroll", follow, { passive: true });
  fit();
  follow();
})();
