import { expect, test } from 'vitest'
import { CLEAN, COMPILERS, tsc, tsconfig } from '../../support/compilers.ts'
import { userProject } from '../../support/installed.ts'
import { storedFiles } from '../../support/stored.ts'

const USE = `import type { Input, View } from 'fieldtags/macro'
import { type Invoice, InvoiceAccessors, Invoices, InvoiceTags } from './invoice.js'
import { InvoicePermissions, type InvoiceViews, ReadAll } from './invoice_permissions.js'
declare const invoice: Invoice
export const seen: View<Invoice, 'user'> & InvoiceViews['user'] = Invoices.extract(invoice, 'user')
export const typed: [number, number, Date | undefined, Date | undefined, 'invoice_no', number] = [
  seen.invoice_no,
  InvoicePermissions.extract(invoice, ReadAll).margin,
  Invoices.accept({}, 'user', 'update').due,
  InvoicePermissions.accept({}, 'user', 'update').due,
  InvoiceTags.number.json,
  InvoiceAccessors.getNumber(invoice),
]
export const body: Input<Invoice, 'user', 'update'> = { due: '2030-01-01' }
// @ts-expect-error a hidden field
Invoices.extract(invoice, 'user').margin
// @ts-expect-error a hidden field
InvoicePermissions.extract(invoice, 'user').margin
// @ts-expect-error a misspelt role
Invoices.extract(invoice, 'usr')
// @ts-expect-error a misspelt role
InvoicePermissions.extract(invoice, 'usr')
// They know nothing of sessions or of wire names, so nothing is promised there.
export const margin: number | undefined = Invoices.extract(invoice, { roles: ['user'] }).margin
// @ts-expect-error the row may lack it
export const due: Date = InvoicePermissions.extract({ number: 1 }, 'user').due
export const patched: Invoice = Invoices.patch(invoice, {}, 'user')
// @ts-expect-error the generated code has no such method
InvoicePermissions.patch(invoice, {}, 'user')`

test.each(COMPILERS)(
  'released declaration and permissions files keep their exact types under %s',
  (compiler) => {
    const root = userProject({
      ...storedFiles('models.ts', 'invoice.ts', 'invoice_permissions.ts.txt', 'fieldtags.d.ts.txt'),
      'use.ts': USE,
      'tsconfig.json': tsconfig('nodenext'),
    })
    expect(tsc(compiler, root)).toEqual(CLEAN)
  },
)
