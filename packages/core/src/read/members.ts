import type { ReadContext } from './context.ts'
import type { Member, Signature, Span } from './outline.ts'
import { nameOf, nameSpan, type Node, spanOf } from './syntax.ts'
import { readAnnotation } from './types.ts'
import { literalOf, readValue } from './values.ts'

/** The members of a class, an interface or an object type, parameter properties included. */
export function readMembers(nodes: Node[], context: ReadContext): Member[] {
  const members: Member[] = []
  for (const node of nodes) {
    if (node.type === 'TSIndexSignature') members.push(indexSignature(node, context))
    else if (node.kind === 'constructor') members.push(...constructorMembers(node, context))
    else if (node.key) members.push(keyedMember(node, context))
  }
  if (context.script.declarationFile) adoptParameterTags(nodes, members, context)
  return members
}

function baseMember(node: Node, name: string, span: Span, context: ReadContext): Member {
  return {
    name,
    start: span.start,
    end: span.end,
    form: 'property',
    visibility: node.key?.type === 'PrivateName' ? 'hash' : (node.accessibility ?? 'public'),
    static: !!node.static,
    optional: !!node.optional,
    readonly: !!node.readonly,
    concrete: false,
    tags: context.tags.get(node) ?? [],
  }
}

function keyedMember(node: Node, context: ReadContext): Member {
  const { key } = node
  const { text } = context.script
  const literal = literalOf(key)
  const computed = node.computed && literal === undefined
  const name = computed ? `[${text.slice(key.start, key.end)}]` : String(literal ?? nameOf(key))
  const member = baseMember(node, name, nameSpan(key, text), context)
  if (computed) member.computed = readValue(key, context)

  if (!/Method/.test(node.type)) {
    member.type = readAnnotation(node.typeAnnotation, context)
    member.concrete = node.type.startsWith('Class') && !node.declare && !node.abstract
    if (node.value && !member.type) member.initializer = readValue(node.value as Node, context)
    return member
  }
  member.concrete = !!node.body
  member.form = node.kind === 'get' ? 'getter' : node.kind === 'set' ? 'setter' : 'method'
  if (member.form === 'getter')
    member.type = readAnnotation(node.returnType ?? node.typeAnnotation, context)
  else if (member.form === 'method') member.signature = signatureOf(node, text)
  return member
}

function indexSignature(node: Node, context: ReadContext): Member {
  const [parameter] = node.parameters ?? node.params
  return {
    ...baseMember(node, '[key]', nameSpan(parameter!, context.script.text), context),
    form: 'index',
    key: readAnnotation(parameter!.typeAnnotation, context),
    type: readAnnotation(node.typeAnnotation, context),
  }
}

function constructorMembers(node: Node, context: ReadContext): Member[] {
  const self = baseMember(node, 'constructor', spanOf(node.key), context)
  const properties = node.params
    .filter((parameter) => parameter.type === 'TSParameterProperty')
    .map((parameter): Member => {
      const inner = parameter.parameter
      const name = inner.left ?? inner
      const type = readAnnotation(name.typeAnnotation, context)
      return {
        ...baseMember(parameter, name.name, nameSpan(name, context.script.text), context),
        optional: !!name.optional,
        concrete: true,
        type,
        initializer: inner.right && !type ? readValue(inner.right, context) : undefined,
      }
    })
  return [{ ...self, form: 'method', concrete: true }, ...properties]
}

/** tsc writes a parameter property as a bare field, and leaves its comment in the constructor. */
function adoptParameterTags(nodes: Node[], members: Member[], context: ReadContext): void {
  for (const node of nodes.filter(({ kind }) => kind === 'constructor')) {
    for (const parameter of node.params) {
      const tags = context.tags.get(parameter)
      const field = members.find((member) => member.name === parameter.name && !member.static)
      // With no such field they go to the constructor, where a permission tag is an error.
      const owner = field ?? members.find((member) => member.name === 'constructor')!
      const own = new Set(owner.tags.map((tag) => tag.name))
      if (tags) owner.tags = [...owner.tags, ...tags.filter((tag) => !own.has(tag.name))]
    }
  }
}

function signatureOf(node: Node, text: string): Signature {
  const written = (part: Node | null | undefined): string =>
    part ? text.slice(part.start, part.end).replace(/\r\n?/g, '\n') : ''
  const parameters = (node.parameters ?? node.params).filter(({ name }) => name !== 'this')
  return {
    typeParameters: written(node.typeParameters),
    parameters: parameters.map((parameter, position) => {
      const target = parameter.left ?? parameter.argument ?? parameter
      return {
        name: target.type === 'Identifier' ? target.name : `arg${position}`,
        type: written((parameter.typeAnnotation ?? target.typeAnnotation)?.typeAnnotation),
        optional: !!target.optional || parameter.type === 'AssignmentPattern',
        rest: parameter.type === 'RestElement',
      }
    }),
    returns: written((node.returnType ?? node.typeAnnotation)?.typeAnnotation),
  }
}
