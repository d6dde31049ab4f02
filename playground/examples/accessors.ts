import { accessors } from 'fieldtags/macro'

// In a class, the accessors become real methods.
class Account {
  /** @accessor getter,setter */
  #owner = ''
  /** @accessor getter:currentBalance */
  private balance = 100

  static {
    accessors()
  }

  toString() {
    return `${this.#owner} has ${this.balance}`
  }
}

const account = new Account()
account.setOwner('Ada')
console.log('getOwner():', account.getOwner())
console.log('currentBalance():', account.currentBalance())

// For any other type, they are null-safe functions.
interface Car {
  /** @accessor getter,setter */
  make: string
}

const Cars = accessors<Car>()
console.log('getMake(car):', Cars.getMake({ make: 'Volvo' }))
console.log('getMake(null):', Cars.getMake(null))
