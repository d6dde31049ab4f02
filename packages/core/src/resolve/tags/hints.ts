import type { Settings } from '../../settings.ts'

/** Whether a file's text may have a permission or accessor tag, or a near miss of one. Others needn't be parsed. */
export function mayHaveRules(text: string, ...renamings: Settings['tagNames'][]): boolean {
  const renamed = renamings.flatMap((names) => Object.values(names ?? {}))
  return RULE_HINT.test(text) || renamed.some((name) => text.includes(name))
}

const RULE_HINT =
  /pex|@derive\s|derive:"|\bwho\.[\w$.]+ +in |(?:==|\bin) *who\.|:\s*who\.[\w$.]+ *==|@acc?ess|acc?ess\w{0,2}:|@\w+ +(?:\S+:[rwcu,]|r[-wcup])/i
