// Keeps a visitor's results in this tab, and hands them back after a reload.

const tab = /** @type {{ rcsvizVisit?: string }} */ (window);

/**
 * @param {object} component
 * @param {{ visit: string, text: string | null }} component.data
 * @param {(name: string, value: string) => void} component.setTriggerValue
 */
export default function ({ data, setTriggerValue }) {
  try {
    const kept = sessionStorage.getItem("rcsviz");
    if (tab.rcsvizVisit !== data.visit) {
      tab.rcsvizVisit = data.visit;
      if (kept) setTriggerValue("kept", kept);
    }
    if (data.text === "") sessionStorage.removeItem("rcsviz");
    else if (data.text) sessionStorage.setItem("rcsviz", data.text);
  } catch {
    // The store is full or switched off. A reload then loses the results, and nothing else.
  }
}
