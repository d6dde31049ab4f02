export interface Entry {
  message: (...details: never[]) => string
  mend: string
  severity?: 'warning'
}
