openapi: 3.1.0
info:
  title: Reels, a papiNet API
  version: 1.0.0
components:
  schemas:
    Reel:
      type: object
      required: [id, widthUOM]
      properties:
        id: { type: string, format: uuid }
        grade:
          type: string
          minlength: 1 # every validator passes over this
        widthUOM: { type: string, enum: [Millimeter, Inch] }
