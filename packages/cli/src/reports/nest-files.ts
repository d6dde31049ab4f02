import type { Diagnostic } from '@fieldtags/core'
import { diagnose } from '@fieldtags/core/diagnostics/diagnostic'
import { placeIn, problem } from '@fieldtags/core/diagnostics/problem'
import { outdatedIn } from '../init/nest/outdated.ts'
import type { Scan } from '../scan.ts'

/** Warns of each file that an earlier `init` wrote for Nest, and that still has its known fault. */
export function outdatedNestFiles({ files, project }: Scan): Diagnostic[] {
  const problems = files.flatMap((path) => {
    const text = project.host.readFile(path) ?? ''
    return outdatedIn(text).map((found) =>
      problem('outdated-init', placeIn({ path, text }, found), found.fault),
    )
  })
  return diagnose(problems, process.cwd())
}
