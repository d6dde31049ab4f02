import { withProgress } from '@fieldtags/cli/terminal'
import { expect, onTestFinished, test, vi } from 'vitest'

test('a long run says how far it is, and a short one says nothing', () => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true)
  vi.useFakeTimers()
  onTestFinished(() => void (vi.useRealTimers(), write.mockRestore()))
  const files = ['a', 'b', 'c']

  expect([...withProgress(files)]).toEqual(files)
  expect(write).not.toHaveBeenCalled()
  for (const file of withProgress(files)) if (file === 'a') vi.advanceTimersByTime(60_000)
  expect(write.mock.calls[0][0]).toContain('Reading file 2 of 3')
})
