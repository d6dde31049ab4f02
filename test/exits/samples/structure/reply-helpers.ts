import express from 'express'
import { Hono } from 'hono'
import { findProfile, findUser, listUsers } from '../models/queries'
import { ok, Reply, sendName, sendOk, sendPage } from './replies'

export const app = express()

app.get('/user', async (_req, res) => {
  sendOk(res, await findUser(1)) // finds unfiltered-read passwordHash as data.passwordHash
})
app.get('/users', async (_req, res) => {
  sendPage(res, await listUsers()) // finds unfiltered-read passwordHash as data.items[].passwordHash
})
app.get('/class', async (_req, res) => {
  new Reply(await findUser(1)).send(res) // finds unfiltered-read passwordHash as data.passwordHash
})
app.get('/profile', async (_req, res) => {
  sendOk(res, await findProfile(1))
})
app.get('/name', async (_req, res) => {
  sendName(res, await findUser(1))
})
app.get('/class/profile', async (_req, res) => {
  new Reply(await findProfile(1)).send(res)
})

export const hono = new Hono()

hono.get('/user', async (c) => ok(c, await findUser(1))) // finds unfiltered-read passwordHash as data.passwordHash
hono.get('/profile', async (c) => ok(c, await findProfile(1)))
