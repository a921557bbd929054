// Streamlit stores the chosen theme under the path at which the tab was loaded. This copies it to every page's path.

/** @param {string} path */
const storageKey = (path) => `stActiveTheme-${path}-v2`;

/** @param {{ data: { pages: string[] } }} component */
export default function ({ data }) {
  const loadedAt = new URL(performance.getEntriesByType("navigation")[0].name);
  const paths = data.pages.map((page) => new URL(`./${page}`, loadedAt).pathname);

  function shareChoice() {
    try {
      const choice = localStorage.getItem(storageKey(loadedAt.pathname));
      if (!choice) return;
      for (const path of paths) localStorage.setItem(storageKey(path), choice);
    } catch {
      // The store is switched off, so Streamlit keeps no choice either.
    }
  }

  // At any other path, Streamlit's default would pass for a choice.
  if (!paths.includes(loadedAt.pathname)) return undefined;
  const afterStreamlit = () => setTimeout(shareChoice);
  const events = ["click", "keyup"];
  shareChoice();
  for (const event of events) addEventListener(event, afterStreamlit, true);
  return () => {
    for (const event of events) removeEventListener(event, afterStreamlit, true);
  };
}
