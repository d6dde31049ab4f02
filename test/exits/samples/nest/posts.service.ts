import { Injectable } from '@nestjs/common'
import { InjectRepository } from '@nestjs/typeorm'
import type { Repository } from 'typeorm'
import { Post } from '../models/typeorm'

@Injectable()
export class PostsService {
  constructor(@InjectRepository(Post) private readonly posts: Repository<Post>) {}

  async update(id: number, changes: { title?: string; pinned?: boolean }) {
    await this.posts.update(id, changes)
  }
}
