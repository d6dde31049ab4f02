import { Hono } from 'hono'

interface Notice {
  /** @pex **:r,admin:rw */
  title: string
}

interface Salary {
  name: string
  /** @pex admin:r,user:r */
  amount: number
}

/** @derive owner: id == who.id */
interface Diary {
  id: number
  /** @pex owner:rw */
  entries: string[]
}

interface Employee {
  name: string
  /** @pex admin:rw */
  bank: { iban: string }
}

/** @roles admin,user */
interface Badge {
  /** @access rw-- */
  doorCode: string
}

class Vault {
  label = 'Main'
  /** @pex admin:rw */
  combination = '1815'

  toJSON() {
    return { label: this.label }
  }
}

declare function load<T>(key: string): Promise<T>

export const app = new Hono()

app.get('/open-to-all', async (c) => c.json(await load<Notice>('notice')))
// A caller without a role may not read it.
app.get('/all-roles', async (c) => c.json(await load<Salary>('salary'))) // finds unfiltered-read amount
app.get('/derived', async (c) => c.json(await load<Diary>('diary'))) // finds unfiltered-read entries
app.get('/positional', async (c) => c.json(await load<Badge>('badge'))) // finds unfiltered-read doorCode
app.get('/taken-out', async (c) => {
  const { bank } = await load<Employee>('ada')
  return c.json({ ...bank }) // finds unfiltered-read bank
})
app.get('/to-json', (c) => c.json(new Vault()))
app.get('/to-json/copied', (c) => c.json({ ...new Vault() })) // finds unfiltered-read combination
