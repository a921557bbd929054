// Keeps the address current without adding to the history, which every change made by Streamlit would.

/** @param {{ data: { governed: string[], query: [key: string, value: string][] } }} component */
export default function ({ data }) {
  const address = new URL(location.href);
  for (const key of [...address.searchParams.keys()]) {
    const [family] = key.split("."); // "set" governs "set.memory"
    if (data.governed.includes(family)) address.searchParams.delete(key);
  }
  for (const [key, value] of data.query) address.searchParams.append(key, value);
  if (address.href !== location.href) history.replaceState(history.state, "", address);
}
