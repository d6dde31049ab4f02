import { structTags } from 'fieldtags/macro'

// Any tag name is kept, in JSDoc's spelling or in Go's.
interface Car {
  /** @json make @db car_make */
  make: string
  /** @json model_name,omitempty @db car_model */
  model: string
  builtIn: number // `json:"year" db:"built_in"`
  /** @json - @db vin */
  serial: string
}

const car = structTags<Car>({ tags: ['json', 'db'] })
console.log(`SELECT ${car.make.db}, ${car.builtIn.db} FROM cars`)

// A name read straight off the call folds to a string.
console.log(structTags<Car>().model.json)
