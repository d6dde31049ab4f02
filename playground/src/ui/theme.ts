import { load, save } from '../state/storage.ts'

/** The theme follows the system until the user picks one. */
export function setUpTheme(toggle: HTMLElement): void {
  const system = matchMedia('(prefers-color-scheme: dark)')
  const isDark = (): boolean => {
    const chosen = load('theme')
    return chosen === undefined ? system.matches : chosen === 'dark'
  }
  const apply = (): void => {
    document.documentElement.dataset.theme = isDark() ? 'dark' : 'light'
    toggle.setAttribute('aria-pressed', String(isDark()))
  }
  toggle.addEventListener('click', () => {
    save('theme', isDark() ? 'light' : 'dark')
    apply()
  })
  system.addEventListener('change', apply)
  apply()
}
