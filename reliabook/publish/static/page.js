// What the other scripts share, and small repairs to the theme.
"use strict";

const reliabookPage = (() => {
  function element(tag, className = "", text = "") {
    return Object.assign(document.createElement(tag), { className, textContent: text });
  }

  function button(text, action) {
    return Object.assign(element("button", "rb-button", text), { type: "button", onclick: () => action() });
  }

  // The node for HTML that the package wrote, with its formulas set.
  function typeset(html) {
    const template = document.createElement("template");
    template.innerHTML = html;
    const node = document.adoptNode(template.content.firstElementChild);
    for (const math of node.matches(".math") ? [node] : node.querySelectorAll(".math")) {
      math.replaceChildren(MathJax.tex2svg(math.textContent.slice(2, -2), { display: math.matches("div") }));
    }
    return node;
  }

  function save(name, text, type) {
    const link = Object.assign(element("a"), { href: URL.createObjectURL(new Blob([text], { type })), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }

  // Search fetches each hit for its summary, which a file:// page may not do.
  if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;

  return { element, button, typeset, save, readings: reliabookJudging.readings };
})();
