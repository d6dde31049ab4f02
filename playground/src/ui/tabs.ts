import { byId } from './dom.ts'

/** Makes a tab list work by click, and by the arrow, Home and End keys. */
export function setUpTabs(list: HTMLElement, onSelect: (panelId: string) => void): void {
  const tabs = [...list.querySelectorAll<HTMLElement>('[role=tab]')]
  const panelOf = (tab: HTMLElement): HTMLElement => byId(tab.getAttribute('aria-controls')!)

  function select(chosen: HTMLElement): void {
    for (const tab of tabs) {
      tab.setAttribute('aria-selected', String(tab === chosen))
      tab.tabIndex = tab === chosen ? 0 : -1
      panelOf(tab).hidden = tab !== chosen
    }
    chosen.focus()
    onSelect(panelOf(chosen).id)
  }

  for (const [at, tab] of tabs.entries()) {
    tab.addEventListener('click', () => select(tab))
    tab.addEventListener('keydown', (event) => {
      const target = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key]
      if (target === undefined) return
      event.preventDefault()
      select(tabs.at(target % tabs.length)!)
    })
  }
}
