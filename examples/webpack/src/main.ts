import { permissions, structTags } from 'fieldtags/macro'
import type { Customer } from './customer'
import { Wallet } from './wallet'

const Customers = permissions<Customer>()
const ada: Customer = { id: 1, email: 'ada@example.com', cardNumber: '4242' }
console.log('owner  ', Customers.stringify(ada, 'owner'))
console.log('support', Customers.stringify(ada, 'support'))

const columns = structTags<Customer>({ tags: ['db'] })
console.log(`SELECT ${columns.email.db} FROM customers WHERE ${columns.id.db} = ?`)

const wallet = new Wallet()
wallet.deposit(25)
console.log('balance', wallet.getBalance())
