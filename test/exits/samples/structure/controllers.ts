import { type Request, type Response, Router } from 'express'
import userFunctions, {
  type PostStore,
  SqlPostStore,
  SqlUserStore,
  UserService,
  type UserStore,
} from './services'

class UserController {
  constructor(
    private readonly service: UserService,
    private readonly store: UserStore,
    private readonly posts: PostStore,
  ) {}

  details = async (_req: Request, res: Response) => {
    res.json(await this.service.details(1)) // finds unfiltered-read passwordHash as user.passwordHash
  }

  summary = async (_req: Request, res: Response) => {
    res.json(await this.service.summary(1))
  }

  async list(_req: Request, res: Response) {
    res.json(await this.store.list()) // finds unfiltered-read passwordHash as [].passwordHash
  }

  async blanked(_req: Request, res: Response) {
    res.json(await this.store.findBlanked(1))
  }

  savePost = async (req: Request, res: Response) => {
    await this.posts.save(1, req.body) // finds unfiltered-write pinned
    res.end()
  }

  saveTitle = async (req: Request, res: Response) => {
    await this.posts.save(1, { title: req.body.title })
    res.end()
  }

  static async owner(_req: Request, res: Response) {
    res.json(await UserService.owner()) // finds unfiltered-read passwordHash
  }
}

const functions = {
  async show(_req: Request, res: Response) {
    res.json(await userFunctions.find(1)) // finds unfiltered-read passwordHash
  },
  async showName(_req: Request, res: Response) {
    res.json(await userFunctions.findName(1))
  },
}

const store = new SqlUserStore()
const controller = new UserController(new UserService({ store }), store, new SqlPostStore())

export const router = Router()
  .get('/details', controller.details)
  .get('/summary', controller.summary)
  .get('/list', controller.list.bind(controller))
  .get('/blanked', (req, res) => controller.blanked(req, res))
  .put('/post', controller.savePost)
  .put('/title', controller.saveTitle)
  .get('/owner', UserController.owner)
  .get('/show', functions.show)
  .get('/name', functions.showName)
