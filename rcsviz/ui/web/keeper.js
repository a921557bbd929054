// Keeps a visitor's results in this tab, and hands them back after a reload.

export default function ({ data, setTriggerValue }) {
  try {
    const kept = sessionStorage.getItem("rcsviz");
    if (window.rcsvizVisit !== data.visit) {
      window.rcsvizVisit = data.visit;
      if (kept) setTriggerValue("kept", kept);
    }
    if (data.text === "") sessionStorage.removeItem("rcsviz");
    else if (data.text) sessionStorage.setItem("rcsviz", data.text);
  } catch {
    // The store is full or switched off. A reload then loses the results, and nothing else.
  }
}
