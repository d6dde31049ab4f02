import { UseGuards } from '@nestjs/common'
import {
  Args,
  createUnionType,
  Int,
  Mutation,
  Parent,
  Query,
  ResolveField,
  Resolver,
  Subscription,
} from '@nestjs/graphql'
import { signIn } from './enhancers.js'
import { Accept, Merge } from './fieldtags/body.pipe.js'
import { Returns, Unfiltered } from './fieldtags/rules.interceptor.js'
import { ada, Employee, Employees, NewEmployee, Profile, profile, Profiles } from './models.js'

const Found = createUnionType({ name: 'Found', types: () => [Employee, Profile] })
const nullable = { nullable: true }

@Resolver(() => Employee)
@UseGuards(signIn)
export class Employment {
  @Query(() => [Employee]) @Returns(Employees) employees() {
    return [ada()]
  }
  @Query(() => Found) @Returns(Employees) found() {
    return ada()
  }
  @Query(() => Profile) @Returns(Profiles) profile() {
    return profile()
  }
  @Query(() => Employee) @Unfiltered('response') stub() {
    return { id: 1 }
  }
  @Query(() => Employee) forgotten() {
    return ada()
  }

  @ResolveField(() => Employee) @Returns(Employees) manager(@Parent() { id }: Employee) {
    return ada({ id: id + 2 })
  }
  @Returns(Employees) @ResolveField(() => [Employee]) peers(parent: Employee) {
    return [ada({ id: parent.id + 3 })]
  }
  @ResolveField(() => Employee, nullable) mentor() {
    return ada()
  }
  @ResolveField(() => String, nullable) bonus() {
    return 'MARKER'
  }
  @ResolveField(() => [String]) domains(@Parent() { email }: Employee) {
    return [email.split('@')[1]]
  }

  @Mutation(() => Employee)
  @Returns(Employees)
  hire(@Args('input') @Accept(Employees) input: NewEmployee) {
    return { id: 5, ...input }
  }
  @Mutation(() => Employee)
  @Returns(Employees)
  change(
    @Args('id', { type: () => Int }) id: number,
    @Merge(Employees, NewEmployee) @Args('input') merge: Merge<Employee>,
  ) {
    return merge(ada({ id }))
  }
  @Mutation(() => String) register(@Args('input') @Accept(Profiles) input: Profile): string {
    return input.email
  }
  @Mutation(() => String) raw(@Args('input') input: NewEmployee): string {
    return input.salary!
  }
  @Mutation(() => String) rawList(
    @Args('input', { type: () => [NewEmployee] }) input: NewEmployee[],
  ): string {
    return input[0].salary!
  }

  @Returns(Employees)
  @Subscription(() => Employee, { filter: ({ hired }) => hired.salary === 'MARKER' })
  async *hired() {
    yield* [{ hired: ada({ salary: 'other' }) }, { hired: ada() }]
  }
  @Subscription(() => Employee, { resolve: ({ row }) => row })
  @Returns(Employees)
  async *resolved() {
    yield { row: ada() }
  }
  @Subscription(() => Employee) async *leaked() {
    yield { leaked: ada() }
  }
}

@Resolver(() => Employee)
@Returns(Employees)
export class Payroll {
  @ResolveField(() => String, nullable) salary() {
    return 'MARKER'
  }
}
