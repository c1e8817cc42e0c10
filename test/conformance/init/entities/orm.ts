// Stands in for TypeORM: decorators of the same names and shapes, which do nothing.

const decorator =
  (..._options: unknown[]) =>
  (..._target: unknown[]): void => {};

export const Entity = decorator;
export const Column = decorator;
export const PrimaryGeneratedColumn = decorator;
export const CreateDateColumn = decorator;
export const UpdateDateColumn = decorator;
export const ManyToOne = decorator;
export const OneToMany = decorator;

export abstract class BaseEntity {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @CreateDateColumn()
  createdAt!: Date;

  @UpdateDateColumn()
  updatedAt!: Date;
}
