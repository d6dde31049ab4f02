import { PrismaClient } from './generated/client'

const shared = globalThis as unknown as { prisma?: PrismaClient }

export const prisma =
  shared.prisma ?? new PrismaClient({ accelerateUrl: process.env.DATABASE_URL! })
