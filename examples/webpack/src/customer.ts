export interface Customer {
  /** @pex *:r @db customer_id */
  id: number
  /** @pex owner:rw,support:r @db email_address */
  email: string
  /** @pex owner:rw @json card_number @db card_no */
  cardNumber: string
}
