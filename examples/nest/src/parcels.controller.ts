import { BadRequestException, Body, Controller, Inject, Post } from '@nestjs/common';
import { BindingError, type JsonObject } from 'xmlbind';
import { binding, type CourierClient, CourierStub } from './generated/index';
import { Parcel } from './parcel.entity';

@Controller('parcels')
export class ParcelsController {
  constructor(@Inject(CourierStub) private readonly courier: CourierClient) {}

  /** The booking has a bigint and bytes, which `JSON.stringify` would refuse or garble. */
  @Post()
  async book(@Body() body: unknown): Promise<JsonObject> {
    return binding.toJson(await this.courier.book(parcelOf(body)));
  }
}

function parcelOf(body: unknown): Parcel {
  try {
    return binding.fromJson(body, Parcel);
  } catch (error) {
    if (!(error instanceof BindingError)) throw error;
    throw new BadRequestException({ code: error.code, path: error.path, message: error.reason });
  }
}
