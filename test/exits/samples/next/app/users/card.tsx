'use client'
import type { ReactNode } from 'react'

export interface CardProps {
  user: { name: string }
  children?: ReactNode
}

export function Card({ user, children }: CardProps) {
  return (
    <div>
      {user.name}
      {children}
    </div>
  )
}

export default function Table({ rows }: { rows: { name: string }[] }) {
  return rows.map((row) => <Card key={row.name} user={row} />)
}
