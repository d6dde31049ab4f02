import express, { type Request, type Response } from 'express'
import type { DeepPartial, EntityTarget, ObjectLiteral, Repository } from 'typeorm'
import { Post, source, User } from '../models/typeorm'

abstract class Service<T extends ObjectLiteral> {
  protected readonly rows: Repository<T>

  constructor(entity: EntityTarget<T>) {
    this.rows = source.getRepository(entity)
  }

  list() {
    return this.rows.find()
  }

  async create(fields: DeepPartial<T>) {
    await this.rows.save(fields)
  }
}

class UserService extends Service<User> {
  constructor() {
    super(User)
  }
}

class PostService extends Service<Post> {
  constructor() {
    super(Post)
  }
}

abstract class Controller {
  protected ok(res: Response, data: unknown) {
    res.json({ data })
  }
}

class AdminController extends Controller {
  private readonly users = new UserService()
  private readonly posts = new PostService()

  listUsers = async (_req: Request, res: Response) => {
    this.ok(res, await this.users.list()) // finds unfiltered-read passwordHash as data[].passwordHash
  }

  listPosts = async (_req: Request, res: Response) => {
    this.ok(res, await this.posts.list())
  }

  createPost = async (req: Request, res: Response) => {
    await this.posts.create(req.body) // finds unfiltered-write pinned
    this.ok(res, null)
  }
}

const admin = new AdminController()

export const app = express()
  .get('/users', admin.listUsers)
  .get('/posts', admin.listPosts)
  .post('/posts', admin.createPost)
