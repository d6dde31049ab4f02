import { permissions } from 'fieldtags/macro';
import {
  Column,
  Entity,
  ManyToOne,
  OneToMany,
  PrimaryGeneratedColumn,
  type Relation,
} from 'typeorm';

/**
 * @roles admin,user
 * @derive owner: id == who.id
 */
@Entity()
export class Employee {
  /** @pex **:r */
  @PrimaryGeneratedColumn()
  id: number;

  /** @pex **:r,owner:ru,admin:rw @json full_name */
  @Column()
  name: string;

  /** @pex user:r,owner:ru,admin:rw */
  @Column('text', { nullable: true })
  phone: string | null;

  /** @pex owner:r,admin:rw */
  @Column()
  income: number;

  /** @pex admin:rw */
  @Column('text')
  role: 'admin' | 'user';

  /** @pex *:r */
  @OneToMany(() => Review, (review) => review.employee)
  reviews: Relation<Review[]>;
}

/**
 * @roles admin,user
 * @derive owner: employeeId == who.id
 */
@Entity()
export class Review {
  /** @pex *:r */
  @PrimaryGeneratedColumn()
  id: number;

  /** @pex *:r */
  @Column()
  employeeId: number;

  /** @pex owner:r,admin:r */
  @Column()
  verdict: string;

  /** @pex *:r */
  @ManyToOne(() => Employee, (employee) => employee.reviews)
  employee: Relation<Employee>;
}

export const Employees = permissions<Employee>();
export const Reviews = permissions<Review>();
