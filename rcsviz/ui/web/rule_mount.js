// The browser's side of the rule's player on the Solve page.

import { themed } from "../../figures/base/style.js";
import { RulePlayer } from "../../figures/rules/rule_player.js";

/** @import { Theme } from "../../figures/base/style.js" */
/** @import { Order, Report, Root } from "./component.js" */

/**
 * @param {Root} root
 * @param {Order} order
 * @param {Theme} theme
 * @param {Report} report
 */
export function showRule(root, order, theme, report) {
  root.role = "group";
  root.rulePlayer?.close();
  root.rulePlayer = new RulePlayer(root, themed(order.json, theme), (names) => report("reordered", names));
}
