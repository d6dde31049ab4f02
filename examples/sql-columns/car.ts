export interface Car {
  /** @db id,primary */
  id: number
  /** @db car_make */
  make: string
  modelYear: number
  /** @db - */
  label: string
}
