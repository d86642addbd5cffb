// What a reader expects of any page: downloads that save, a cue where there is more to scroll to,
// and old addresses of the package reference that lead to its parts.
"use strict";

(() => {
  const download = document.querySelector(".btn-download-notebook-button");
  download?.setAttribute("download", "");
  download?.setAttribute("aria-label", "Download this notebook");
  for (const link of document.querySelectorAll(".btn-download-notebook-button, .btn-running-button")) link.removeAttribute("target");

  // From file:// a link to a notebook opens it as text, so a script hands over its content.
  if (download && location.protocol === "file:") {
    window.reliabookNotebook = (text) => reliabookPage.save(download.pathname.split("/").at(-1), text, "application/x-ipynb+json");
    download.addEventListener("click", (event) => {
      event.preventDefault();
      document.head.append(Object.assign(document.createElement("script"), { src: `${download.href}.js` }));
    });
  }

  const SCROLLERS = "div.math > mjx-container, .rb-table, .rb-picture, .pst-scrollable-table-container";
  function cue(node) {
    if (node.matches("mjx-container")) node.style.setProperty("--rb-width", node.firstElementChild.getAttribute("width"));
    const hidden = node.scrollWidth - node.clientWidth;
    node.classList.toggle("rb-more", hidden - node.scrollLeft > 2);
    if (hidden > 2) node.tabIndex = 0; // The keyboard can then scroll it.
  }
  const resized = new ResizeObserver((entries) => entries.forEach(({ target }) => cue(target)));
  const article = document.querySelector("article");
  if (article) {
    const within = (node) => [...(node.matches?.(SCROLLERS) ? [node] : []), ...(node.querySelectorAll?.(SCROLLERS) ?? [])];
    const watch = (node) => within(node).forEach((each) => resized.observe(each));
    watch(article);
    new MutationObserver((changes) => {
      for (const { removedNodes } of changes) {
        for (const node of removedNodes) within(node).forEach((each) => resized.unobserve(each));
      }
      for (const { addedNodes } of changes) for (const node of addedNodes) if (node.isConnected) watch(node);
    }).observe(article, { childList: true, subtree: true });
    article.addEventListener("scroll", ({ target }) => target.matches(SCROLLERS) && cue(target), true);
  }

  function followMoved() {
    const moved = document.getElementById(location.hash.slice(1))?.dataset.moved;
    if (moved) location.replace(moved + location.hash);
  }
  followMoved();
  addEventListener("hashchange", followMoved);
})();
