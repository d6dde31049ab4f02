import { accessors } from 'fieldtags/macro'

export class Wallet {
  /** @accessor getter */
  private balance = 0

  static {
    accessors()
  }

  deposit(amount: number): void {
    this.balance = this.balance + amount
  }
}
