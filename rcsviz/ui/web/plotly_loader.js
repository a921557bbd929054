// Loads plotly.js once. Streamlit serves it without cache headers, so the browser's store keeps it between visits.

import { element } from "../../figures/base/elements.js";

/** Streamlit may run this module anew for each chart, so they share the loading through the window. */
const shared = /** @type {{ rcsvizPlotly?: Promise<unknown> }} */ (window);

/** @param {string} path */
export function loadPlotly(path) {
  shared.rcsvizPlotly ??= storedCopy(path)
    .then(runScript)
    .catch(() => runScript(path)) // the store is full or switched off
    .catch((failure) => {
      shared.rcsvizPlotly = undefined;
      throw failure;
    });
  return shared.rcsvizPlotly;
}

/** @param {string} address */
function runScript(address) {
  return new Promise((resolve, reject) => {
    const script = element("script", { src: new URL(address, location.href).href });
    script.onload = resolve;
    script.onerror = reject;
    document.head.append(script);
  });
}

/**
 * The address of the copy in the store. A path with another version replaces it.
 * @param {string} path
 */
async function storedCopy(path) {
  const opening = indexedDB.open("rcsviz");
  opening.onupgradeneeded = () => opening.result.createObjectStore("files");
  const database = await answerTo(opening);
  const files = () => database.transaction("files", "readwrite").objectStore("files");
  /** @type {{ path: string, file: Blob } | undefined} */
  let kept = await answerTo(files().get("plotly"));
  if (kept?.path !== path) {
    const response = await fetch(new URL(path, location.href));
    if (!response.ok) throw new Error(response.statusText);
    kept = { path, file: new Blob([await response.blob()], { type: "text/javascript" }) };
    files().put(kept, "plotly");
  }
  return URL.createObjectURL(kept.file);
}

/**
 * @template Answer
 * @param {IDBRequest<Answer>} request
 * @returns {Promise<Answer>}
 */
function answerTo(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = reject;
  });
}
