import { Controller, UseGuards, UsePipes, ValidationPipe } from '@nestjs/common'
import { EventPattern, MessagePattern, Payload, RpcException } from '@nestjs/microservices'
import { MessageBody, SubscribeMessage, WebSocketGateway, WsException } from '@nestjs/websockets'
import { of } from 'rxjs'
import { signIn } from './enhancers.js'
import { Accept, Merge } from './fieldtags/body.pipe.js'
import { Returns } from './fieldtags/rules.interceptor.js'
import { ada, type Employee, Employees, NewEmployee } from './models.js'

const validating = (Exception: new (message: string) => Error) =>
  UsePipes(
    new ValidationPipe({
      exceptionFactory: ([{ property }]) => new Exception(`Invalid ${property}`),
    }),
  )

@Controller()
@UseGuards(signIn)
@validating(RpcException)
export class Messages {
  @MessagePattern('row') @Returns(Employees) row() {
    return ada()
  }
  @MessagePattern('stream') @Returns(Employees) stream() {
    return of(ada(), ada())
  }
  @MessagePattern('create') @Returns(Employees) create(@Accept(Employees) body: NewEmployee) {
    return body
  }
  @MessagePattern('update')
  @Returns(Employees)
  update(@Payload('changes') @Merge(Employees, NewEmployee) merge: Merge<Employee>) {
    return merge(ada())
  }
  @MessagePattern('forgotten') forgotten() {
    return ada()
  }
  @EventPattern('noted') noted(@Payload('id') _: number) {
    return ada()
  }
  @MessagePattern('raw') raw(body: { salary: string }): string {
    return body.salary
  }
}

@WebSocketGateway()
@UseGuards(signIn)
@validating(WsException)
export class Gateway {
  @SubscribeMessage('row') @Returns(Employees) row() {
    return ada()
  }
  @SubscribeMessage('event') @Returns(Employees) event() {
    return { event: 'answer', data: ada() }
  }
  @SubscribeMessage('create') @Returns(Employees) create(@Accept(Employees) body: NewEmployee) {
    return body
  }
  @SubscribeMessage('update')
  @Returns(Employees)
  update(@MessageBody('changes') @Merge(Employees, NewEmployee) merge: Merge<Employee>) {
    return merge(ada())
  }
  @SubscribeMessage('echo') echo(@MessageBody() text: string): string {
    return text
  }
  @SubscribeMessage('forgotten') forgotten() {
    return { event: 'answer', data: ada() }
  }
  @SubscribeMessage('raw') raw(_: unknown, body: { salary: string }): string {
    return body.salary
  }
}
