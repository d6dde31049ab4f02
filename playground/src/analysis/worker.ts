import { analyze } from './analyze.ts'
import { failedReport } from './report.ts'

addEventListener('message', ({ data: source }: MessageEvent<string>) => {
  postMessage('started')
  try {
    postMessage(analyze(source))
  } catch (error) {
    const mend = 'This is a fault in fieldtags. Please report it, with a link to this code.'
    postMessage(failedReport('internal-error', String(error), mend))
  }
})
