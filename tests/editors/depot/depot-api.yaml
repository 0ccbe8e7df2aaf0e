openapi: 3.1.0
info: { title: Depot, version: 1.0.0 }
components:
  schemas:
    Line:
      type: object
      required: [article, quantity]
      properties:
        article:
          type: string
        quantity:
          description: How many units were loaded.
          type: integer
          minimum: 1
          maximum: 500
        unit:
          enum: [piece, pallet]
    DeliveryNote:
      description: What left the depot on one vehicle.
      type: object
      required: [number, status, lines]
      additionalProperties: false
      properties:
        number: { type: string, pattern: '^DN-\d{4}$' }
        status: { enum: [draft, shipped, received] }
        carrier:
          type: object
          required: [name]
          properties:
            name: { type: string }
            phone: { type: string }
        lines:
          type: array
          minItems: 1
          items: { $ref: '#/components/schemas/Line' }
paths:
  /delivery-notes:
    post:
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/DeliveryNote' }
      responses:
        '204': { description: Recorded. }
