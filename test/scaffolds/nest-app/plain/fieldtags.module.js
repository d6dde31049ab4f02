export class FieldtagsModule {}
