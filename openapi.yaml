# The one description of the API. The service serves this file, and SpecificationTest compares it with the code.
openapi: 3.1.0
info:
  title: Tickyard
  version: '1'
  description: Complete, exact Alpaca market data. Submit a job, poll it, download its result.
servers:
- url: /
security:
- apiKey: []
- {}
tags:
- name: Audits
  description: Find and mend faults in tables; try what Tickyard assumes of Alpaca
- name: Extract
  description: Fetch a dataset from Alpaca
- name: Files
  description: Import a file, or build candles from trades or bars
- name: Iceberg
  description: The read routes of the Iceberg REST catalog protocol, whose specification has the details
- name: Jobs
  description: Follow and steer jobs
- name: Results
  description: Read what a job produced
- name: Rows
  description: Rows in one call, with no job to follow
- name: Schedules
  description: Jobs that start by themselves
- name: Service
  description: The service itself
- name: SQL
  description: Query the service's tables
- name: Streams
  description: Live data, through Kafka into Iceberg and Pinot
- name: Tables
  description: Iceberg tables, which jobs write through output.table
- name: Webhooks
  description: Notices to the addresses in the settings
paths:
  /about:
    get:
      operationId: getAbout
      summary: See the source of the data, and the datasets on offer
      tags: [Service]
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/About'
        default:
          $ref: '#/components/responses/Problem'
  /data/bars:
    get:
      operationId: getBars
      summary: Sync what is missing, and read the rows
      tags: [Rows]
      parameters:
      - $ref: '#/components/parameters/dataAssetClass'
      - $ref: '#/components/parameters/dataSymbols'
      - $ref: '#/components/parameters/dataTimeframe'
      - $ref: '#/components/parameters/dataStart'
      - $ref: '#/components/parameters/dataEnd'
      - $ref: '#/components/parameters/dataAdjustment'
      - $ref: '#/components/parameters/dataFeed'
      - $ref: '#/components/parameters/dataAsof'
      - $ref: '#/components/parameters/dataCurrency'
      - $ref: '#/components/parameters/dataLocation'
      - $ref: '#/components/parameters/dataReadMode'
      - $ref: '#/components/parameters/dataSession'
      - $ref: '#/components/parameters/dataAdjustedBy'
      - $ref: '#/components/parameters/dataAdjustedAsOf'
      - $ref: '#/components/parameters/columns'
      - $ref: '#/components/parameters/rowLimit'
      - $ref: '#/components/parameters/format'
      - $ref: '#/components/parameters/dataWait'
      responses:
        '200':
          $ref: '#/components/responses/Rows'
        '503':
          $ref: '#/components/responses/StillFetching'
        default:
          $ref: '#/components/responses/Problem'
    post:
      operationId: postBars
      summary: Sync what is missing, and read the rows, for more symbols than fit in a URL
      tags: [Rows]
      parameters:
      - $ref: '#/components/parameters/dataWait'
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DataRequest'
        required: true
      responses:
        '200':
          $ref: '#/components/responses/Rows'
        '503':
          $ref: '#/components/responses/StillFetching'
        default:
          $ref: '#/components/responses/Problem'
  /data/quotes:
    get:
      operationId: getQuotes
      summary: Sync what is missing, and read the rows
      tags: [Rows]
      parameters:
      - $ref: '#/components/parameters/dataAssetClass'
      - $ref: '#/components/parameters/dataSymbols'
      - $ref: '#/components/parameters/dataTimeframe'
      - $ref: '#/components/parameters/dataStart'
      - $ref: '#/components/parameters/dataEnd'
      - $ref: '#/components/parameters/dataAdjustment'
      - $ref: '#/components/parameters/dataFeed'
      - $ref: '#/components/parameters/dataAsof'
      - $ref: '#/components/parameters/dataCurrency'
      - $ref: '#/components/parameters/dataLocation'
      - $ref: '#/components/parameters/dataReadMode'
      - $ref: '#/components/parameters/dataSession'
      - $ref: '#/components/parameters/dataAdjustedBy'
      - $ref: '#/components/parameters/dataAdjustedAsOf'
      - $ref: '#/components/parameters/columns'
      - $ref: '#/components/parameters/rowLimit'
      - $ref: '#/components/parameters/format'
      - $ref: '#/components/parameters/dataWait'
      responses:
        '200':
          $ref: '#/components/responses/Rows'
        '503':
          $ref: '#/components/responses/StillFetching'
        default:
          $ref: '#/components/responses/Problem'
    post:
      operationId: postQuotes
      summary: Sync what is missing, and read the rows, for more symbols than fit in a URL
      tags: [Rows]
      parameters:
      - $ref: '#/components/parameters/dataWait'
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DataRequest'
        required: true
      responses:
        '200':
          $ref: '#/components/responses/Rows'
        '503':
          $ref: '#/components/responses/StillFetching'
        default:
          $ref: '#/components/responses/Problem'
  /data/trades:
    get:
      operationId: getTrades
      summary: Sync what is missing, and read the rows
      tags: [Rows]
      parameters:
      - $ref: '#/components/parameters/dataAssetClass'
      - $ref: '#/components/parameters/dataSymbols'
      - $ref: '#/components/parameters/dataTimeframe'
      - $ref: '#/components/parameters/dataStart'
      - $ref: '#/components/parameters/dataEnd'
      - $ref: '#/components/parameters/dataAdjustment'
      - $ref: '#/components/parameters/dataFeed'
      - $ref: '#/components/parameters/dataAsof'
      - $ref: '#/components/parameters/dataCurrency'
      - $ref: '#/components/parameters/dataLocation'
      - $ref: '#/components/parameters/dataReadMode'
      - $ref: '#/components/parameters/dataSession'
      - $ref: '#/components/parameters/dataAdjustedBy'
      - $ref: '#/components/parameters/dataAdjustedAsOf'
      - $ref: '#/components/parameters/columns'
      - $ref: '#/components/parameters/rowLimit'
      - $ref: '#/components/parameters/format'
      - $ref: '#/components/parameters/dataWait'
      responses:
        '200':
          $ref: '#/components/responses/Rows'
        '503':
          $ref: '#/components/responses/StillFetching'
        default:
          $ref: '#/components/responses/Problem'
    post:
      operationId: postTrades
      summary: Sync what is missing, and read the rows, for more symbols than fit in a URL
      tags: [Rows]
      parameters:
      - $ref: '#/components/parameters/dataWait'
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DataRequest'
        required: true
      responses:
        '200':
          $ref: '#/components/responses/Rows'
        '503':
          $ref: '#/components/responses/StillFetching'
        default:
          $ref: '#/components/responses/Problem'
  /iceberg/v1/config:
    get:
      operationId: getCatalogConfig
      summary: See what the catalog offers
      tags: [Iceberg]
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CatalogConfig'
        default:
          $ref: '#/components/responses/IcebergError'
  /iceberg/v1/namespaces:
    get:
      operationId: listCatalogNamespaces
      summary: List the one namespace, market
      tags: [Iceberg]
      parameters:
      - name: parent
        in: query
        required: false
        schema:
          type: string
          default: ''
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CatalogNamespaces'
        default:
          $ref: '#/components/responses/IcebergError'
  /iceberg/v1/namespaces/{namespace}:
    get:
      operationId: getCatalogNamespace
      summary: Describe the namespace
      tags: [Iceberg]
      parameters:
      - $ref: '#/components/parameters/namespace'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CatalogNamespace'
        default:
          $ref: '#/components/responses/IcebergError'
  /iceberg/v1/namespaces/{namespace}/tables:
    get:
      operationId: listCatalogTables
      summary: List the tables
      tags: [Iceberg]
      parameters:
      - $ref: '#/components/parameters/namespace'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CatalogTables'
        default:
          $ref: '#/components/responses/IcebergError'
  /iceberg/v1/namespaces/{namespace}/tables/{table}:
    get:
      operationId: getCatalogTable
      summary: Load a table's metadata
      tags: [Iceberg]
      parameters:
      - $ref: '#/components/parameters/namespace'
      - name: table
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CatalogTable'
        default:
          $ref: '#/components/responses/IcebergError'
  /jobs:
    get:
      operationId: listJobs
      summary: List jobs, newest first
      tags: [Jobs]
      parameters:
      - name: state
        in: query
        required: false
        description: One or more, with commas
        schema:
          type: string
          default: ''
      - name: type
        in: query
        required: false
        description: One or more, with commas
        schema:
          type: string
          default: ''
      - name: schedule
        in: query
        required: false
        description: Only the jobs of this schedule
        schema:
          type: string
          default: ''
      - $ref: '#/components/parameters/listLimit'
      - $ref: '#/components/parameters/pageToken'
      - $ref: '#/components/parameters/summary'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobList'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/assets:
    post:
      operationId: extract_assets
      summary: Extract assets
      tags: [Extract]
      parameters:
      - $ref: '#/components/parameters/wait'
      - $ref: '#/components/parameters/estimateOnly'
      - $ref: '#/components/parameters/idempotencyKey'
      requestBody:
        content:
          application/json:
            examples:
              basic:
                summary: stocks
                value:
                  assetClass: stocks
                  status: active
                  output:
                    format: parquet
              crypto:
                summary: crypto
                value:
                  assetClass: crypto
                  status: active
                  output:
                    format: parquet
            schema:
              $ref: '#/components/schemas/ExtractRequest'
        required: true
      responses:
        '200':
          description: The job, if it ended within the wait; or the answer to a dry run
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Job'
                - $ref: '#/components/schemas/Estimate'
        '202':
          $ref: '#/components/responses/JobStored'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/auctions:
    post:
      operationId: extract_auctions
      summary: Extract auctions
      tags: [Extract]
      parameters:
      - $ref: '#/components/parameters/wait'
      - $ref: '#/components/parameters/estimateOnly'
      - $ref: '#/components/parameters/idempotencyKey'
      requestBody:
        content:
          application/json:
            examples:
              basic:
                summary: stocks
                value:
                  symbols: [AAPL, MSFT]
                  start: 2024-03-04
                  end: 2024-03-08
                  output:
                    format: parquet
            schema:
              $ref: '#/components/schemas/ExtractRequest'
        required: true
      responses:
        '200':
          description: The job, if it ended within the wait; or the answer to a dry run
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Job'
                - $ref: '#/components/schemas/Estimate'
        '202':
          $ref: '#/components/responses/JobStored'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/audit:
    post:
      operationId: audit
      summary: Find what is wrong with a table of bars or trades, and repair it
      description: 'The result has a row for each finding: symbol, date, kind, from, to, detail and outcome.'
      tags: [Audits]
      parameters:
      - $ref: '#/components/parameters/wait'
      - $ref: '#/components/parameters/idempotencyKey'
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AuditRequest'
        required: true
      responses:
        '200':
          $ref: '#/components/responses/JobEnded'
        '202':
          $ref: '#/components/responses/JobStored'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/bars:
    post:
      operationId: extract_bars
      summary: Extract bars
      tags: [Extract]
      parameters:
      - $ref: '#/components/parameters/wait'
      - $ref: '#/components/parameters/estimateOnly'
      - $ref: '#/components/parameters/idempotencyKey'
      requestBody:
        content:
          application/json:
            examples:
              basic:
                summary: stocks
                value:
                  symbols: [AAPL, MSFT]
                  timeframe: 1Min
                  start: 2024-03-04
                  end: 2024-03-08
                  output:
                    format: parquet
              crypto:
                summary: crypto
                value:
                  assetClass: crypto
                  symbols: [BTC/USD]
                  timeframe: 1Min
                  start: 2024-03-04
                  end: 2024-03-08
                  output:
                    format: parquet
              options:
                summary: options
                value:
                  assetClass: options
                  symbols: [AAPL240308C00172500]
                  timeframe: 1Min
                  start: 2024-03-04
                  end: 2024-03-08
                  output:
                    format: parquet
            schema:
              $ref: '#/components/schemas/ExtractRequest'
        required: true
      responses:
        '200':
          description: The job, if it ended within the wait; or the answer to a dry run
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Job'
                - $ref: '#/components/schemas/Estimate'
        '202':
          $ref: '#/components/responses/JobStored'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/calendar:
    post:
      operationId: extract_calendar
      summary: Extract calendar
      tags: [Extract]
      parameters:
      - $ref: '#/components/parameters/wait'
      - $ref: '#/components/parameters/estimateOnly'
      - $ref: '#/components/parameters/idempotencyKey'
      requestBody:
        content:
          application/json:
            examples:
              basic:
                summary: stocks
                value:
                  start: 2024-01-01
                  end: 2024-12-31
                  output:
                    format: parquet
            schema:
              $ref: '#/components/schemas/ExtractRequest'
        required: true
      responses:
        '200':
          description: The job, if it ended within the wait; or the answer to a dry run
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Job'
                - $ref: '#/components/schemas/Estimate'
        '202':
          $ref: '#/components/responses/JobStored'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/candles:
    post:
      operationId: buildCandles
      summary: Build candles from the trades or bars in a file, a job's result or a table
      tags: [Files]
      parameters:
      - $ref: '#/components/parameters/wait'
      - $ref: '#/components/parameters/previewOnly'
      - $ref: '#/components/parameters/idempotencyKey'
      requestBody:
        content:
          application/json:
            examples:
              table:
                description: After an extraction of trades into the table trades
                value:
                  source:
                    table: trades
                  width: 1m
            schema:
              $ref: '#/components/schemas/CandleRequest'
          multipart/form-data:
            encoding:
              request:
                contentType: application/json
            schema:
              $ref: '#/components/schemas/CandleForm'
          multipart/form-data; charset=utf-8:
            encoding:
              request:
                contentType: application/json
            schema:
              $ref: '#/components/schemas/CandleForm'
        required: true
      responses:
        '200':
          description: The job, if it ended within the wait; or the answer to a dry run
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Job'
                - $ref: '#/components/schemas/InputPreview'
        '202':
          $ref: '#/components/responses/JobStored'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/candles/upload:
    post:
      operationId: buildCandlesFromFile
      summary: 'Build candles from the trades or bars in a file, a job''s result or a table: only as a form'
      tags: [Files]
      parameters:
      - $ref: '#/components/parameters/wait'
      - $ref: '#/components/parameters/previewOnly'
      - $ref: '#/components/parameters/idempotencyKey'
      requestBody:
        content:
          multipart/form-data:
            encoding:
              request:
                contentType: application/json
            schema:
              $ref: '#/components/schemas/CandleForm'
        required: true
      responses:
        '200':
          description: The job, if it ended within the wait; or the answer to a dry run
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Job'
                - $ref: '#/components/schemas/InputPreview'
        '202':
          $ref: '#/components/responses/JobStored'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/check:
    post:
      operationId: check
      summary: Try what Tickyard assumes of Alpaca, with at most 64 requests
      description: The result has a row for each assumption, with its outcome (HOLDS, BROKEN or NOT_TRIED) and a detail. It
        holds no secret.
      tags: [Audits]
      parameters:
      - $ref: '#/components/parameters/wait'
      - $ref: '#/components/parameters/idempotencyKey'
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CheckRequest'
      responses:
        '200':
          $ref: '#/components/responses/JobEnded'
        '202':
          $ref: '#/components/responses/JobStored'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/corporate-actions:
    post:
      operationId: extract_corporate_actions
      summary: Extract corporate actions
      tags: [Extract]
      parameters:
      - $ref: '#/components/parameters/wait'
      - $ref: '#/components/parameters/estimateOnly'
      - $ref: '#/components/parameters/idempotencyKey'
      requestBody:
        content:
          application/json:
            examples:
              basic:
                summary: stocks
                value:
                  symbols: [AAPL, MSFT]
                  types: [dividend, split]
                  start: 2020-01-01
                  end: 2024-12-31
                  output:
                    format: parquet
            schema:
              $ref: '#/components/schemas/ExtractRequest'
        required: true
      responses:
        '200':
          description: The job, if it ended within the wait; or the answer to a dry run
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Job'
                - $ref: '#/components/schemas/Estimate'
        '202':
          $ref: '#/components/responses/JobStored'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/import:
    post:
      operationId: importRows
      summary: Load a file, a job's result or a table into a table or another format
      tags: [Files]
      parameters:
      - $ref: '#/components/parameters/wait'
      - $ref: '#/components/parameters/previewOnly'
      - $ref: '#/components/parameters/idempotencyKey'
      requestBody:
        content:
          application/json:
            examples:
              table:
                description: After an extraction of trades into the table trades
                value:
                  source:
                    table: trades
                  output:
                    format: csv
            schema:
              $ref: '#/components/schemas/ImportRequest'
          multipart/form-data:
            encoding:
              request:
                contentType: application/json
            schema:
              $ref: '#/components/schemas/ImportForm'
          multipart/form-data; charset=utf-8:
            encoding:
              request:
                contentType: application/json
            schema:
              $ref: '#/components/schemas/ImportForm'
        required: true
      responses:
        '200':
          description: The job, if it ended within the wait; or the answer to a dry run
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Job'
                - $ref: '#/components/schemas/InputPreview'
        '202':
          $ref: '#/components/responses/JobStored'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/import/upload:
    post:
      operationId: importRowsFromFile
      summary: 'Load a file, a job''s result or a table into a table or another format: only as a form'
      tags: [Files]
      parameters:
      - $ref: '#/components/parameters/wait'
      - $ref: '#/components/parameters/previewOnly'
      - $ref: '#/components/parameters/idempotencyKey'
      requestBody:
        content:
          multipart/form-data:
            encoding:
              request:
                contentType: application/json
            schema:
              $ref: '#/components/schemas/ImportForm'
        required: true
      responses:
        '200':
          description: The job, if it ended within the wait; or the answer to a dry run
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Job'
                - $ref: '#/components/schemas/InputPreview'
        '202':
          $ref: '#/components/responses/JobStored'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/news:
    post:
      operationId: extract_news
      summary: Extract news
      tags: [Extract]
      parameters:
      - $ref: '#/components/parameters/wait'
      - $ref: '#/components/parameters/estimateOnly'
      - $ref: '#/components/parameters/idempotencyKey'
      requestBody:
        content:
          application/json:
            examples:
              basic:
                summary: stocks
                value:
                  symbols: [AAPL, MSFT]
                  start: 2024-03-04
                  end: 2024-03-08
                  output:
                    format: parquet
            schema:
              $ref: '#/components/schemas/ExtractRequest'
        required: true
      responses:
        '200':
          description: The job, if it ended within the wait; or the answer to a dry run
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Job'
                - $ref: '#/components/schemas/Estimate'
        '202':
          $ref: '#/components/responses/JobStored'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/option-contracts:
    post:
      operationId: extract_option_contracts
      summary: Extract option contracts
      tags: [Extract]
      parameters:
      - $ref: '#/components/parameters/wait'
      - $ref: '#/components/parameters/estimateOnly'
      - $ref: '#/components/parameters/idempotencyKey'
      requestBody:
        content:
          application/json:
            examples:
              basic:
                summary: options
                value:
                  underlyings: [SPY]
                  expirationFrom: 2024-03-01
                  expirationTo: 2024-03-31
                  output:
                    format: parquet
            schema:
              $ref: '#/components/schemas/ExtractRequest'
        required: true
      responses:
        '200':
          description: The job, if it ended within the wait; or the answer to a dry run
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Job'
                - $ref: '#/components/schemas/Estimate'
        '202':
          $ref: '#/components/responses/JobStored'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/query:
    post:
      operationId: query
      summary: Run SQL over tables
      tags: [SQL]
      parameters:
      - $ref: '#/components/parameters/wait'
      - $ref: '#/components/parameters/idempotencyKey'
      requestBody:
        content:
          application/json:
            examples:
              query:
                description: query
                value:
                  sql: SELECT symbol, max(close) AS high FROM VALUES ('AAPL', 170.1), ('AAPL', 172.6) AS bars(symbol, close)
                    GROUP BY symbol
                  output:
                    format: csv
            schema:
              $ref: '#/components/schemas/QueryRequest'
        required: true
      responses:
        '200':
          $ref: '#/components/responses/JobEnded'
        '202':
          $ref: '#/components/responses/JobStored'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/quotes:
    post:
      operationId: extract_quotes
      summary: Extract quotes
      tags: [Extract]
      parameters:
      - $ref: '#/components/parameters/wait'
      - $ref: '#/components/parameters/estimateOnly'
      - $ref: '#/components/parameters/idempotencyKey'
      requestBody:
        content:
          application/json:
            examples:
              basic:
                summary: stocks
                value:
                  symbols: [AAPL, MSFT]
                  start: 2024-03-05 15:00
                  end: 2024-03-05 15:05
                  output:
                    format: parquet
              crypto:
                summary: crypto
                value:
                  assetClass: crypto
                  symbols: [BTC/USD]
                  start: 2024-03-05 15:00
                  end: 2024-03-05 15:05
                  output:
                    format: parquet
            schema:
              $ref: '#/components/schemas/ExtractRequest'
        required: true
      responses:
        '200':
          description: The job, if it ended within the wait; or the answer to a dry run
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Job'
                - $ref: '#/components/schemas/Estimate'
        '202':
          $ref: '#/components/responses/JobStored'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/trades:
    post:
      operationId: extract_trades
      summary: Extract trades
      tags: [Extract]
      parameters:
      - $ref: '#/components/parameters/wait'
      - $ref: '#/components/parameters/estimateOnly'
      - $ref: '#/components/parameters/idempotencyKey'
      requestBody:
        content:
          application/json:
            examples:
              basic:
                summary: stocks
                value:
                  symbols: [AAPL, MSFT]
                  start: 2024-03-05 15:00
                  end: 2024-03-05 15:05
                  output:
                    format: parquet
              crypto:
                summary: crypto
                value:
                  assetClass: crypto
                  symbols: [BTC/USD]
                  start: 2024-03-05 15:00
                  end: 2024-03-05 15:05
                  output:
                    format: parquet
              options:
                summary: options
                value:
                  assetClass: options
                  symbols: [AAPL240308C00172500]
                  start: 2024-03-05 15:00
                  end: 2024-03-05 15:05
                  output:
                    format: parquet
            schema:
              $ref: '#/components/schemas/ExtractRequest'
        required: true
      responses:
        '200':
          description: The job, if it ended within the wait; or the answer to a dry run
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Job'
                - $ref: '#/components/schemas/Estimate'
        '202':
          $ref: '#/components/responses/JobStored'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/{id}:
    delete:
      operationId: deleteJob
      summary: Remove a job and its files, stopping it first
      tags: [Jobs]
      parameters:
      - $ref: '#/components/parameters/id'
      responses:
        '204':
          description: No Content
        default:
          $ref: '#/components/responses/Problem'
    get:
      operationId: getJob
      summary: Poll a job
      tags: [Jobs]
      parameters:
      - $ref: '#/components/parameters/id'
      - $ref: '#/components/parameters/wait'
      - $ref: '#/components/parameters/summary'
      responses:
        '200':
          description: The job
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/{id}/cancel:
    post:
      operationId: cancelJob
      summary: Stop a job, keeping its work for a retry
      tags: [Jobs]
      parameters:
      - $ref: '#/components/parameters/id'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/{id}/events:
    get:
      operationId: followJob
      summary: Follow a job as server-sent events
      tags: [Jobs]
      parameters:
      - $ref: '#/components/parameters/id'
      - $ref: '#/components/parameters/summary'
      responses:
        '200':
          description: A progress event at each change, then an end event. Each holds the job
          content:
            text/event-stream:
              schema:
                type: [string, object]
                description: Text, or to a reader of events an object for each
        default:
          $ref: '#/components/responses/Problem'
  /jobs/{id}/files:
    get:
      operationId: listFiles
      summary: List the result's files, in the order of their rows
      tags: [Results]
      parameters:
      - $ref: '#/components/parameters/id'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FileList'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/{id}/files/{name}:
    get:
      operationId: getFile
      summary: Download one file, with ETag and Range
      tags: [Results]
      parameters:
      - $ref: '#/components/parameters/id'
      - $ref: '#/components/parameters/name'
      responses:
        '200':
          description: The file
          content:
            '*/*':
              schema:
                type: string
                format: binary
            application/octet-stream:
              schema:
                type: string
                format: binary
        default:
          $ref: '#/components/responses/Problem'
  /jobs/{id}/result:
    get:
      operationId: getResult
      summary: Download the whole result as one file
      tags: [Results]
      parameters:
      - $ref: '#/components/parameters/id'
      - name: format
        in: query
        required: false
        schema:
          type: string
          enum: [parquet, arrow, feather, csv, jsonl]
      responses:
        '200':
          description: The rows in the job's format, or in the one that format or Accept names
          content:
            '*/*':
              schema:
                type: string
                format: binary
            application/octet-stream:
              schema:
                type: string
                format: binary
        default:
          $ref: '#/components/responses/Problem'
  /jobs/{id}/retry:
    post:
      operationId: retryJob
      summary: Carry on a failed or cancelled job from the work already done
      tags: [Jobs]
      parameters:
      - $ref: '#/components/parameters/id'
      - $ref: '#/components/parameters/wait'
      responses:
        '200':
          $ref: '#/components/responses/JobEnded'
        '202':
          $ref: '#/components/responses/JobStored'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/{id}/rows:
    get:
      operationId: getRows
      summary: Preview the first rows as JSON
      tags: [Results]
      parameters:
      - $ref: '#/components/parameters/id'
      - name: symbol
        in: query
        required: false
        schema:
          type: string
          default: ''
      - $ref: '#/components/parameters/listLimit'
      responses:
        '200':
          description: The rows
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
        default:
          $ref: '#/components/responses/Problem'
  /jobs/{id}/symbols:
    get:
      operationId: getSymbols
      summary: See what the result holds for each symbol
      tags: [Results]
      parameters:
      - $ref: '#/components/parameters/id'
      - name: status
        in: query
        required: false
        description: One or more, with commas
        schema:
          type: string
          default: ''
      - $ref: '#/components/parameters/prefix'
      - $ref: '#/components/parameters/symbolLimit'
      - $ref: '#/components/parameters/pageToken'
      responses:
        '200':
          description: The symbols
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SymbolReport'
        default:
          $ref: '#/components/responses/Problem'
  /schedules:
    get:
      operationId: listSchedules
      summary: List schedules
      tags: [Schedules]
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ScheduleList'
        default:
          $ref: '#/components/responses/Problem'
  /schedules/{name}:
    delete:
      operationId: deleteSchedule
      summary: Remove a schedule. Its jobs and tables stay
      tags: [Schedules]
      parameters:
      - $ref: '#/components/parameters/name'
      - $ref: '#/components/parameters/ifMatch'
      responses:
        '204':
          description: No Content
        default:
          $ref: '#/components/responses/Problem'
    get:
      operationId: getSchedule
      summary: A schedule's next times, latest runs and last success
      description: Its ETag, for If-Match, changes with its definition alone.
      tags: [Schedules]
      parameters:
      - $ref: '#/components/parameters/name'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Schedule'
        default:
          $ref: '#/components/responses/Problem'
    put:
      operationId: putSchedule
      summary: Make or replace a schedule
      tags: [Schedules]
      parameters:
      - $ref: '#/components/parameters/name'
      - $ref: '#/components/parameters/ifMatch'
      - name: If-None-Match
        in: header
        required: false
        description: '* makes only a new one. 412 if the name is taken'
        schema:
          type: string
      requestBody:
        content:
          application/json:
            examples:
              nightly:
                description: nightly
                value:
                  cron: 30 20 * * *
                  days: trading
                  job:
                    type: bars
                    request:
                      symbols: [AAPL, MSFT]
                      timeframe: 1Day
                      start: -30d
                      output:
                        table: daily
                        mode: sync
            schema:
              $ref: '#/components/schemas/ScheduleRequest'
        required: true
      responses:
        '200':
          description: The schedule, which keeps its runs
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Schedule'
        '201':
          description: The new schedule
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Schedule'
        default:
          $ref: '#/components/responses/Problem'
  /schedules/{name}/pause:
    post:
      operationId: pauseSchedule
      summary: Let due times pass. A run that is going goes on
      tags: [Schedules]
      parameters:
      - $ref: '#/components/parameters/name'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Schedule'
        default:
          $ref: '#/components/responses/Problem'
  /schedules/{name}/resume:
    post:
      operationId: resumeSchedule
      summary: Go on from the next due time
      tags: [Schedules]
      parameters:
      - $ref: '#/components/parameters/name'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Schedule'
        default:
          $ref: '#/components/responses/Problem'
  /schedules/{name}/run:
    post:
      operationId: runSchedule
      summary: Begin a run now, and get its first job
      tags: [Schedules]
      parameters:
      - $ref: '#/components/parameters/name'
      - $ref: '#/components/parameters/wait'
      responses:
        '200':
          $ref: '#/components/responses/JobEnded'
        '202':
          $ref: '#/components/responses/JobStored'
        default:
          $ref: '#/components/responses/Problem'
  /securities:
    get:
      operationId: getSecurities
      summary: See who had which ticker when
      description: 'A row for each tenure: security_id, symbol, from, to, name, asset_id, evidence, ended_by, end_value. Both
        dates are included.'
      tags: [Rows]
      parameters:
      - name: symbols
        in: query
        required: false
        description: The holders of these tickers. By default, all that the service has met
        schema:
          type: array
          items:
            type: string
      - name: asof
        in: query
        required: false
        description: symbols mean the securities that had those tickers on this date, with all their tenures. Without symbols,
          the tenures of this date
        schema:
          type: string
      - name: ids
        in: query
        required: false
        description: All tenures of these securities
        schema:
          type: array
          items:
            type: string
      - $ref: '#/components/parameters/format'
      responses:
        '200':
          $ref: '#/components/responses/Rows'
        default:
          $ref: '#/components/responses/Problem'
    post:
      operationId: postSecurities
      summary: See who had which ticker when, for more symbols than fit in a URL
      tags: [Rows]
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SecuritiesRequest'
        required: true
      responses:
        '200':
          $ref: '#/components/responses/Rows'
        default:
          $ref: '#/components/responses/Problem'
  /streams:
    get:
      operationId: listStreams
      summary: List streams, newest first
      description: All that run, and ended ones up to a total of 1,000.
      tags: [Streams]
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StreamList'
        default:
          $ref: '#/components/responses/Problem'
    post:
      operationId: startStream
      summary: Start a stream
      description: It is stored, and resumes after a restart. To replay a file, send multipart parts `file` and `request`.
      tags: [Streams]
      requestBody:
        content:
          application/json:
            examples:
              alpaca:
                description: alpaca
                value:
                  source:
                    type: alpaca
                    feed: iex
                    symbols: [AAPL]
                    channels: [trades]
              generator:
                description: generator
                value:
                  source:
                    type: generator
                    symbols: [AAPL, MSFT]
                    batchCount: 10
                  trigger: 2s
            schema:
              $ref: '#/components/schemas/StreamRequest'
        required: true
      responses:
        '201':
          description: The stream; its topics and tables exist
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Stream'
        default:
          $ref: '#/components/responses/Problem'
  /streams/{id}:
    delete:
      operationId: stopStream
      summary: Stop a stream
      description: Stops the source, and commits everything that it has sent. Tables stay.
      tags: [Streams]
      parameters:
      - $ref: '#/components/parameters/id'
      - name: purge
        in: query
        required: false
        description: Also forget the stream, and delete the topics that were named after it
        schema:
          type: boolean
          default: false
      responses:
        '200':
          description: It has ended
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Stream'
        '202':
          description: It is still STOPPING after 30 seconds
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Stream'
        '204':
          description: It was purged
        default:
          $ref: '#/components/responses/Problem'
    get:
      operationId: getStream
      summary: A stream's state, progress, gaps and warnings
      tags: [Streams]
      parameters:
      - $ref: '#/components/parameters/id'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Stream'
        default:
          $ref: '#/components/responses/Problem'
  /tables:
    get:
      operationId: listTables
      summary: List the tables
      tags: [Tables]
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TableList'
        default:
          $ref: '#/components/responses/Problem'
  /tables/{name}:
    delete:
      operationId: dropTable
      summary: Drop a table, and remove its files
      tags: [Tables]
      parameters:
      - $ref: '#/components/parameters/name'
      responses:
        '204':
          description: No Content
        default:
          $ref: '#/components/responses/Problem'
    get:
      operationId: getTable
      summary: Describe a table
      tags: [Tables]
      parameters:
      - $ref: '#/components/parameters/name'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Table'
        default:
          $ref: '#/components/responses/Problem'
  /tables/{name}/coverage:
    get:
      operationId: getCoverage
      summary: See which ranges of which symbols a table holds
      tags: [Tables]
      parameters:
      - $ref: '#/components/parameters/name'
      - name: symbol
        in: query
        required: false
        description: Only this symbol
        schema:
          type: string
          default: ''
      - $ref: '#/components/parameters/prefix'
      - $ref: '#/components/parameters/symbolLimit'
      - $ref: '#/components/parameters/pageToken'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TableCoverage'
        default:
          $ref: '#/components/responses/Problem'
  /tables/{name}/doubts:
    get:
      operationId: getTableDoubts
      summary: List what a table knows to be missing, doubled or unsure
      description: 'A row for each doubt: symbol, from, to, code, detail. Both ends are included.'
      tags: [Rows]
      parameters:
      - $ref: '#/components/parameters/name'
      - $ref: '#/components/parameters/tableSymbols'
      - name: start
        in: query
        required: false
        description: Only those of the rows from this date or time on
        schema:
          type: string
      - name: end
        in: query
        required: false
        description: Only those of the rows up to this date or time
        schema:
          type: string
      - $ref: '#/components/parameters/format'
      responses:
        '200':
          $ref: '#/components/responses/Rows'
        default:
          $ref: '#/components/responses/Problem'
    post:
      operationId: postTableDoubts
      summary: List a table's doubts, for more symbols than fit in a URL
      tags: [Rows]
      parameters:
      - $ref: '#/components/parameters/name'
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DoubtsRequest'
        required: true
      responses:
        '200':
          $ref: '#/components/responses/Rows'
        default:
          $ref: '#/components/responses/Problem'
  /tables/{name}/factors:
    get:
      operationId: getTableFactors
      summary: Read the factors by which a table's raw bars are adjusted
      description: 'A row for each action: symbol, ex_date, price_factor, volume_factor, action, evidence. A bar is multiplied
        by those of all later ex-dates.'
      tags: [Rows]
      parameters:
      - $ref: '#/components/parameters/name'
      - $ref: '#/components/parameters/tableSymbols'
      - name: start
        in: query
        required: false
        description: Only those that bear on the rows from this date or time on
        schema:
          type: string
      - name: adjustment
        in: query
        required: false
        description: Any of split, dividend and spin-off, with commas; by default all
        schema:
          type: string
      - $ref: '#/components/parameters/adjustedAsOf'
      - $ref: '#/components/parameters/format'
      responses:
        '200':
          $ref: '#/components/responses/Rows'
        default:
          $ref: '#/components/responses/Problem'
    post:
      operationId: postTableFactors
      summary: Read a table's factors, for more symbols than fit in a URL
      tags: [Rows]
      parameters:
      - $ref: '#/components/parameters/name'
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FactorsRequest'
        required: true
      responses:
        '200':
          $ref: '#/components/responses/Rows'
        default:
          $ref: '#/components/responses/Problem'
  /tables/{name}/findings:
    get:
      operationId: getFindings
      summary: See what audits have found in a table
      description: A finding stays until a later audit of its day no longer finds it.
      tags: [Audits]
      parameters:
      - $ref: '#/components/parameters/name'
      - name: symbols
        in: query
        required: false
        description: Only these symbols
        schema:
          type: string
          default: ''
      - $ref: '#/components/parameters/prefix'
      - $ref: '#/components/parameters/symbolLimit'
      - $ref: '#/components/parameters/pageToken'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TableFindings'
        default:
          $ref: '#/components/responses/Problem'
  /tables/{name}/maintenance:
    post:
      operationId: maintainTable
      summary: Compact a table, expire its snapshots, remove its orphan files, rewrite its manifests or roll it back
      tags: [Tables]
      parameters:
      - $ref: '#/components/parameters/name'
      - $ref: '#/components/parameters/wait'
      - $ref: '#/components/parameters/idempotencyKey'
      requestBody:
        content:
          application/json:
            examples:
              compact:
                description: compact
                value:
                  operation: compact
              expire:
                description: expire
                value:
                  operation: expireSnapshots
                  olderThan: 7d
            schema:
              $ref: '#/components/schemas/MaintenanceRequest'
        required: true
      responses:
        '200':
          $ref: '#/components/responses/JobEnded'
        '202':
          $ref: '#/components/responses/JobStored'
        default:
          $ref: '#/components/responses/Problem'
  /tables/{name}/rows:
    get:
      operationId: getTableRows
      summary: Read a table's rows
      tags: [Rows]
      parameters:
      - $ref: '#/components/parameters/name'
      - $ref: '#/components/parameters/tableSymbols'
      - name: start
        in: query
        required: false
        description: Inclusive. A date or a time, as in an extraction
        schema:
          type: string
      - name: end
        in: query
        required: false
        description: Inclusive. A date means that whole day
        schema:
          type: string
      - name: asof
        in: query
        required: false
        description: 'Stocks: symbols mean the securities that had those tickers on this date, with all their rows; - for
          whatever traded under them. By default, rows go by their stored symbol'
        schema:
          type: string
      - name: session
        in: query
        required: false
        description: Only the rows of these hours in New York; bars are counted off from their open
        schema:
          type: string
          enum: [all, regular, extended, overnight]
      - name: timeframe
        in: query
        required: false
        description: Joins bars into any multiple of their own, such as 90Min, 1Day, 1Week or 3Month
        schema:
          type: string
      - name: adjustment
        in: query
        required: false
        description: 'Adjusts raw bars of stocks: any of split, dividend and spin-off, with commas, or all'
        schema:
          type: string
      - $ref: '#/components/parameters/adjustedAsOf'
      - $ref: '#/components/parameters/columns'
      - $ref: '#/components/parameters/rowLimit'
      - name: snapshotId
        in: query
        required: false
        description: One from the table's snapshots; by default the current one
        schema:
          type: string
      - $ref: '#/components/parameters/format'
      responses:
        '200':
          $ref: '#/components/responses/Rows'
        default:
          $ref: '#/components/responses/Problem'
    post:
      operationId: postTableRows
      summary: Read a table's rows, for more symbols than fit in a URL
      tags: [Rows]
      parameters:
      - $ref: '#/components/parameters/name'
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RowsRequest'
        required: true
      responses:
        '200':
          $ref: '#/components/responses/Rows'
        default:
          $ref: '#/components/responses/Problem'
  /tables/{name}/snapshots:
    get:
      operationId: listSnapshots
      summary: List a table's snapshots, newest first
      tags: [Tables]
      parameters:
      - $ref: '#/components/parameters/name'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SnapshotList'
        default:
          $ref: '#/components/responses/Problem'
  /tables/{name}/upkeep:
    put:
      operationId: setUpkeep
      summary: Set what the service does to a table by itself
      description: The body replaces all three fields
      tags: [Tables]
      parameters:
      - $ref: '#/components/parameters/name'
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Upkeep'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Upkeep'
        default:
          $ref: '#/components/responses/Problem'
  /webhooks:
    get:
      operationId: listWebhooks
      summary: List the declared webhooks
      tags: [Webhooks]
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookList'
        default:
          $ref: '#/components/responses/Problem'
  /webhooks/{name}/deliveries:
    get:
      operationId: listDeliveries
      summary: List a webhook's notices of the last 7 days, newest first
      tags: [Webhooks]
      parameters:
      - $ref: '#/components/parameters/name'
      - name: state
        in: query
        required: false
        description: pending, delivered or abandoned
        schema:
          type: string
          default: ''
      - $ref: '#/components/parameters/listLimit'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeliveryList'
        default:
          $ref: '#/components/responses/Problem'
  /webhooks/{name}/test:
    post:
      operationId: testWebhook
      summary: Send a test notice
      tags: [Webhooks]
      parameters:
      - $ref: '#/components/parameters/name'
      responses:
        '202':
          description: Accepted
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Delivery'
        default:
          $ref: '#/components/responses/Problem'
components:
  parameters:
    adjustedAsOf:
      name: adjustedAsOf
      in: query
      required: false
      description: The date whose prices are meant, by default today. Later actions are left out
      schema:
        type: string
    columns:
      name: columns
      in: query
      required: false
      description: In the order wanted; by default, all that are stored. Stocks also have security_id
      schema:
        type: array
        items:
          type: string
    dataAdjustedAsOf:
      name: adjustedAsOf
      in: query
      required: false
      description: The date whose prices are meant, by default today. Later actions are left out. Only with adjustedBy tickyard
      schema:
        type: string
    dataAdjustedBy:
      name: adjustedBy
      in: query
      required: false
      description: Who applies adjustment. tickyard keeps raw bars, and adjusts them on the way out
      schema:
        type: string
        enum: [alpaca, tickyard]
    dataAdjustment:
      name: adjustment
      in: query
      required: false
      schema:
        type: string
    dataAsof:
      name: asof
      in: query
      required: false
      schema:
        type: string
    dataAssetClass:
      name: assetClass
      in: query
      required: false
      schema:
        type: string
        enum: [stocks, options, crypto]
    dataCurrency:
      name: currency
      in: query
      required: false
      schema:
        type: string
    dataEnd:
      name: end
      in: query
      required: false
      schema:
        type: string
    dataFeed:
      name: feed
      in: query
      required: false
      schema:
        type: string
    dataLocation:
      name: location
      in: query
      required: false
      schema:
        type: string
    dataReadMode:
      name: readMode
      in: query
      required: false
      schema:
        type: string
        enum: [DROPMALFORMED, FAILFAST]
    dataSession:
      name: session
      in: query
      required: false
      description: Only the rows of these hours in New York; bars are counted off from their open, from minute bars
      schema:
        type: string
        enum: [all, regular, extended, overnight]
    dataStart:
      name: start
      in: query
      required: true
      description: This and the fields up to readMode are an extraction's
      schema:
        type: string
    dataSymbols:
      name: symbols
      in: query
      required: true
      schema:
        type: array
        items:
          type: string
    dataTimeframe:
      name: timeframe
      in: query
      required: false
      description: Bars only, such as 1Min or 1Day
      schema:
        type: string
    dataWait:
      name: wait
      in: query
      required: false
      description: How long to wait for Alpaca before a 503. By default 60s, at most 1h
      schema:
        type: string
    estimateOnly:
      name: dryRun
      in: query
      required: false
      description: Only estimate the work; make no job
      schema:
        type: string
    format:
      name: format
      in: query
      required: false
      description: By default parquet, or what Accept names
      schema:
        type: string
        enum: [parquet, arrow, feather, csv, jsonl]
    id:
      name: id
      in: path
      required: true
      schema:
        type: string
    idempotencyKey:
      name: Idempotency-Key
      in: header
      required: false
      description: The same key and body give the same job; another body gives 409
      schema:
        type: string
    ifMatch:
      name: If-Match
      in: header
      required: false
      description: The ETag that the schedule was read with. 412 if it has changed or gone since
      schema:
        type: string
    listLimit:
      name: limit
      in: query
      required: false
      schema:
        type: integer
        format: int32
        default: 100
    name:
      name: name
      in: path
      required: true
      schema:
        type: string
    namespace:
      name: namespace
      in: path
      required: true
      schema:
        type: string
    pageToken:
      name: pageToken
      in: query
      required: false
      description: The nextPageToken of the page before
      schema:
        type: string
        default: ''
    prefix:
      name: prefix
      in: query
      required: false
      description: Only the symbols that begin so
      schema:
        type: string
        default: ''
    previewOnly:
      name: dryRun
      in: query
      required: false
      description: Only show how the input would be read; make no job
      schema:
        type: string
    rowLimit:
      name: limit
      in: query
      required: false
      description: Only the first so many rows
      schema:
        type: integer
        format: int64
        minimum: 0
    summary:
      name: summary
      in: query
      required: false
      description: Show only the first symbols of the request, and their number
      schema:
        type: boolean
        default: false
    symbolLimit:
      name: limit
      in: query
      required: false
      description: The most symbols in a page. By default all
      schema:
        type: integer
        format: int32
    tableSymbols:
      name: symbols
      in: query
      required: false
      description: By default, all
      schema:
        type: array
        items:
          type: string
    wait:
      name: wait
      in: query
      required: false
      description: Answer as soon as the job ends, or after this time, such as 30s. At most 1h
      schema:
        type: string
  responses:
    IcebergError:
      description: An error
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/IcebergError'
    JobEnded:
      description: The job ended within the wait
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/Job'
    JobStored:
      description: The job is stored, and Location names it
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/Job'
    Problem:
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      description: A problem
    Rows:
      description: The rows, by symbol and time. A reply that cannot finish breaks its connection
      headers:
        ETag:
          schema:
            type: string
          style: simple
        Tickyard-Snapshot-Id:
          schema:
            type: string
          style: simple
        Tickyard-Table:
          schema:
            type: string
          style: simple
        Tickyard-Warnings:
          description: A JSON list of warnings, where there are any
          schema:
            type: string
          style: simple
      content:
        '*/*':
          schema:
            type: string
            format: binary
    StillFetching:
      description: The fetch has outlasted the wait. Ask again, which joins the same job
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/StillFetching'
  schemas:
    About:
      type: object
      properties:
        datasets:
          type: array
          items:
            $ref: '#/components/schemas/Dataset'
        firstPage:
          type: string
          description: The page on which the console opens
          example: jobs
        source:
          type: string
          description: Where extractions get their rows
          enum: [alpaca, simulator]
      required: [datasets, firstPage, source]
    AuditRequest:
      type: object
      properties:
        assetClass:
          type: string
          description: For a table that does not say. By default crypto if its first symbol is a pair, and else stocks
          enum: [stocks, options, crypto]
        end:
          type: string
          description: Inclusive. A date means that whole day
        latest:
          type: boolean
          description: Only what the table's latest extraction brought. By default false
        notify:
          type: [array, 'null']
          description: Names of webhooks, which hear of the job's end whatever it is
          items:
            type: string
        offline:
          type: boolean
          description: Make no request to Alpaca, and so find less. By default false
        repair:
          type: boolean
          description: Fetch the affected days again, in one commit. By default false
        start:
          type: string
          description: Inclusive. A date or a time, as in an extraction
        symbols:
          type: [array, 'null']
          description: By default, all
          items:
            type: string
        table:
          type: string
          description: A table of bars or trades
      required: [table]
    Buckets:
      type: object
      description: 'Tables only: spread the rows over partitions by a hash of one column'
      properties:
        buckets:
          type: [integer, 'null']
          format: int32
          example: 16
        column:
          type: [string, 'null']
          example: symbol
    CandleForm:
      type: object
      properties:
        config:
          type: [string, 'null']
          format: binary
          description: The classic form's XML settings
        file:
          type: string
          format: binary
          description: CSV, JSON, JSON Lines, Parquet or Arrow, as it is or in gzip, zstd or zip; or an .xlsx workbook
        request:
          oneOf:
          - $ref: '#/components/schemas/CandleRequest'
          - type: 'null'
      required: [file]
    CandleRequest:
      type: object
      example:
        width: 5m
      properties:
        allTrades:
          type: boolean
          description: Count every trade, whatever its conditions, void ones too. By default false
        columns:
          type: [object, 'null']
          additionalProperties:
            type: string
          description: For a column of ours, its name or number in the input
        dateFormat:
          type: string
        dateFrom:
          type: string
          description: The first date that counts
        dateTo:
          type: string
          description: The first date that no longer counts
        decimals:
          type: integer
          format: int32
          description: Round prices half up to this many decimals
        dialect:
          $ref: '#/components/schemas/Dialect'
        every:
          $ref: '#/components/schemas/Every'
        file:
          type: string
          description: In a job's request, the name of the uploaded file
        leaveOut:
          type: [array, 'null']
          description: Without it, a price of zero among prices far from it is left out, and so is a trade that repeats in
            every column. An empty list counts them
          items:
            type: string
            enum: [zeroPrices, repeats]
        notify:
          type: [array, 'null']
          description: Names of webhooks, which hear of the job's end whatever it is
          items:
            type: string
        output:
          $ref: '#/components/schemas/Output'
        preset:
          type: string
          description: Brings the defaults and the output of the classic exchange-file form
          enum: [classic]
        readMode:
          type: string
          description: By default DROPMALFORMED
          enum: [DROPMALFORMED, FAILFAST]
        session:
          description: all (default), regular, extended or overnight; or hours of your own, in zone. Candles are counted off
            from its open
          oneOf:
          - type: string
          - $ref: '#/components/schemas/OwnSession'
        source:
          $ref: '#/components/schemas/RowSource'
        symbolPattern:
          type: string
          description: Only symbols that match this RE2 expression as a whole
        symbols:
          type: [array, 'null']
          description: Only these. For trades without a symbol column, their one symbol
          items:
            type: string
        timeFrom:
          type: string
          description: The first time of day that counts, such as 09:30
        timeTo:
          type: string
          description: The first time of day that no longer counts, up to 24:00
        timestampFormat:
          type: string
          description: Such as dd/MM/yyyy HH:mm:ss
        width:
          type: string
          description: Such as 250ms, 5m, 1d, 1w or 1mo; a bare number is milliseconds. By default 5m
        zone:
          type: string
          description: Of midnight, of the ranges, and of times written without a zone. By default candles of Alpaca's stocks
            and options follow New York, times with offsets follow those, and all else is UTC
    CatalogConfig:
      type: object
      properties:
        defaults:
          type: object
          additionalProperties:
            type: string
        endpoints:
          type: array
          items:
            type: string
        overrides:
          type: object
          additionalProperties:
            type: string
      required: [defaults, endpoints, overrides]
    CatalogName:
      type: object
      properties:
        name:
          type: string
        namespace:
          type: array
          items:
            type: string
      required: [name, namespace]
    CatalogNamespace:
      type: object
      properties:
        namespace:
          type: array
          items:
            type: string
        properties:
          type: object
          additionalProperties:
            type: string
      required: [namespace, properties]
    CatalogNamespaces:
      type: object
      properties:
        namespaces:
          type: array
          items:
            type: array
            items:
              type: string
      required: [namespaces]
    CatalogTable:
      type: object
      properties:
        config:
          type: object
          additionalProperties:
            type: string
        metadata:
          type: object
          additionalProperties: {}
        metadata-location:
          type: string
      required: [config, metadata, metadata-location]
    CatalogTables:
      type: object
      properties:
        identifiers:
          type: array
          items:
            $ref: '#/components/schemas/CatalogName'
      required: [identifiers]
    CheckRequest:
      type: object
      properties:
        notify:
          type: [array, 'null']
          description: Names of webhooks, which hear of the job's end whatever it is
          items:
            type: string
    CoverageSummary:
      type: object
      description: Of all symbols, whatever the filter
      properties:
        empty:
          type: integer
          format: int32
          description: Those that have no row
        span:
          oneOf:
          - $ref: '#/components/schemas/CoveredRange'
            description: From the earliest time that is held to the latest
          - type: 'null'
        symbols:
          type: integer
          format: int32
        withHoles:
          type: integer
          format: int32
          description: Those with a hole between two ranges
      required: [empty, symbols, withHoles]
    CoveredRange:
      type: object
      description: Both ends are included
      properties:
        end:
          type: string
        start:
          type: string
      required: [end, start]
    CoveredSecurity:
      type: object
      properties:
        asof:
          type: string
          description: The asof under which these ranges are fetched again
        ranges:
          type: array
          items:
            $ref: '#/components/schemas/CoveredRange'
      required: [asof, ranges]
    DataRequest:
      type: object
      properties:
        adjustedAsOf:
          type: string
          description: The date whose prices are meant, by default today. Later actions are left out. Only with adjustedBy
            tickyard
        adjustedBy:
          type: string
          description: Who applies adjustment. tickyard keeps raw bars, and adjusts them on the way out
          enum: [alpaca, tickyard]
        adjustment:
          type: string
        asof:
          type: string
        assetClass:
          type: string
          enum: [stocks, options, crypto]
        columns:
          type: [array, 'null']
          description: In the order wanted; by default, all that are stored. Stocks also have security_id
          items:
            type: string
        currency:
          type: string
        end:
          type: string
        feed:
          type: string
        format:
          type: string
          description: By default parquet, or what Accept names
          enum: [parquet, arrow, feather, csv, jsonl]
        limit:
          type: integer
          format: int64
          description: Only the first so many rows
          minimum: 0
        location:
          type: string
        readMode:
          type: string
          enum: [DROPMALFORMED, FAILFAST]
        session:
          type: string
          description: Only the rows of these hours in New York; bars are counted off from their open, from minute bars
          enum: [all, regular, extended, overnight]
        start:
          type: string
          description: This and the fields up to readMode are an extraction's
        symbols:
          type: [array, 'null']
          items:
            type: string
        timeframe:
          type: string
          description: Bars only, such as 1Min or 1Day
        wait:
          type: string
          description: How long to wait for Alpaca before a 503. By default 60s, at most 1h
      required: [start, symbols]
    Dataset:
      type: object
      properties:
        assetClass:
          type: string
          example: stocks
        parameters:
          type: array
          description: The fields of its request that other datasets may lack
          items:
            type: string
        selectors:
          type: array
          description: Which of symbols, universe, start and end its request takes
          items:
            type: string
        type:
          type: string
          description: Extracted by POST /jobs/{type}
          example: bars
      required: [assetClass, parameters, selectors, type]
    Delivery:
      type: object
      properties:
        attempts:
          type: integer
          format: int32
        createdAt:
          type: string
          format: date-time
        endedAt:
          type: [string, 'null']
          format: date-time
        id:
          type: string
          description: The header webhook-id, the same at every attempt
        lastError:
          type: [string, 'null']
        nextAttemptAt:
          type: [string, 'null']
          format: date-time
        state:
          type: string
          enum: [pending, delivered, abandoned]
        text:
          type: string
        type:
          type: string
          enum:
          - job.succeeded
          - job.succeeded_with_warnings
          - job.failed
          - job.cancelled
          - schedule.overdue
          - stream.failed
          - stream.gap
          - test
      required: [attempts, createdAt, id, state, text, type]
    DeliveryList:
      type: object
      properties:
        deliveries:
          type: array
          items:
            $ref: '#/components/schemas/Delivery'
      required: [deliveries]
    Dialect:
      type: object
      description: How a text file is written. Whatever is left out is found from the file
      properties:
        barWidth:
          type: string
          description: The width of the bars, such as 1m, where their times do not show it
        date:
          type: string
          description: The date of times that have none, such as 2024-03-04
        decimalMark:
          type: string
          enum: [., ',']
        delimiter:
          type: string
          description: One character, or tab
        encoding:
          type: string
          description: Such as UTF-8, windows-1250 or GBK. A byte-order mark overrides it
        epochUnit:
          type: string
          description: The unit of times that are counted from 1970
          enum: [s, ms, us, ns]
        headerLine:
          type: integer
          format: int32
          description: The line of the column names, from 1; 0 if there are none
        headerRows:
          type: integer
          format: int32
          description: How many rows the header has, with units and the like; 1 takes all below it for data
        lastYear:
          type: integer
          format: int32
          description: The latest year that two digits can mean, by default this one
        nullValues:
          type: [array, 'null']
          description: Values that mean null, besides the empty field
          items:
            type: string
        priceScale:
          type: integer
          format: int64
          description: What the prices of trades or bars are divided by, such as 10000
        sheet:
          type: string
          description: The sheet of a workbook that has several
        signedSizes:
          type: boolean
          description: Whether the sign of a trade's size only tells its side
        sinceMidnight:
          type: string
          description: The unit of times that are counted from midnight
          enum: [s, ms, us, ns]
        stampedAt:
          type: string
          description: Whether a bar's time is its start or its end. Bars whose times seem to be ends are refused without
            it
          enum: [start, end]
    DoubtsRequest:
      type: object
      properties:
        end:
          type: string
          description: Only those of the rows up to this date or time
        format:
          type: string
          description: By default parquet, or what Accept names
          enum: [parquet, arrow, feather, csv, jsonl]
        start:
          type: string
          description: Only those of the rows from this date or time on
        symbols:
          type: [array, 'null']
          description: By default, all
          items:
            type: string
    Estimate:
      type: object
      description: What an extraction is expected to take
      properties:
        bytes:
          type: integer
          format: int64
        requests:
          type: integer
          format: int64
        rows:
          type: integer
          format: int64
        seconds:
          type: number
          format: double
        universe:
          $ref: '#/components/schemas/UniverseSize'
        warnings:
          type: array
          description: Of symbols that can mean two
          items:
            $ref: '#/components/schemas/Warning'
      required: [bytes, requests, rows, seconds]
    Every:
      type: object
      description: 'In place of width: a candle ends with the trade that takes it to one of these. Give one'
      properties:
        trades:
          type: integer
          format: int64
          minimum: 1
        value:
          type: number
          description: Price times size
        volume:
          type: number
          description: Shares, contracts or coins
    ExtractRequest:
      type: object
      properties:
        adjustment:
          type: string
          description: 'Stock bars: raw (default), or any of split, dividend, spin-off, all'
        asof:
          type: string
          description: 'Stocks: the date whose names the symbols are, by default today; - for no renames'
        assetClass:
          type: string
          description: By default stocks
          enum: [stocks, options, crypto]
        attributes:
          type: [array, 'null']
          description: Assets with any of these, such as has_options
          items:
            type: string
        currency:
          type: string
          description: 'Stocks: an ISO 4217 code, by default USD'
        cusips:
          type: [array, 'null']
          description: 'Corporate actions: only those of these CUSIPs'
          items:
            type: string
        dataQuality:
          type: string
          description: 'Corporate actions: complete (default), or all to include unfinished ones'
        end:
          type: string
          description: Inclusive. A date means that whole day. By default, as late as the plan allows
        exchanges:
          type: [array, 'null']
          description: 'Assets: any of AMEX, ARCA, BATS, NASDAQ, NYSE and OTC'
          items:
            type: string
        expirationFrom:
          type: string
          description: 'Option contracts: the same as start'
        expirationTo:
          type: string
          description: 'Option contracts: the same as end'
        feed:
          type: string
          description: 'Stocks: sip (default), iex, otc or boats'
        includeContent:
          type: boolean
          description: 'News: false leaves each article''s text out'
        location:
          type: string
          description: 'Crypto: us (default), us-1, us-2, eu-1 or bs-1'
        notify:
          type: [array, 'null']
          description: Names of webhooks, which hear of the job's end whatever it is
          items:
            type: string
        output:
          $ref: '#/components/schemas/Output'
        readMode:
          type: string
          description: By default DROPMALFORMED
          enum: [DROPMALFORMED, PERMISSIVE, FAILFAST]
        region:
          type: string
          description: 'Corporate actions: us (default), non_us or all'
        start:
          type: string
          description: Inclusive. A date, or a time; without a zone, in New York (UTC for crypto). Only assets, the calendar
            and option contracts do without
        status:
          type: string
          description: 'Assets and option contracts: active, inactive or all (default)'
        strikeFrom:
          type: number
          description: Option contracts
          minimum: 0
        strikeTo:
          type: number
          description: Option contracts
          minimum: 0
        symbols:
          type: [array, 'null']
          description: A list, or one string with commas. Bars, trades, quotes and auctions need it, or a universe
          items:
            type: string
        timeframe:
          type: string
          description: 'Bars only: 1Min to 59Min, 1Hour to 23Hour, 1Day, 1Week, or 1, 2, 3, 4, 6 or 12Month'
        type:
          type: string
          description: 'Option contracts: call or put'
        types:
          type: [array, 'null']
          description: 'Corporate actions: Alpaca''s types, or dividend, split, merger, spinoff'
          items:
            type: string
        underlyings:
          type: [array, 'null']
          description: 'Option contracts: the same as symbols'
          items:
            type: string
        universe:
          $ref: '#/components/schemas/Universe'
    FactorsRequest:
      type: object
      properties:
        adjustedAsOf:
          type: string
          description: The date whose prices are meant, by default today. Later actions are left out
        adjustment:
          type: string
          description: Any of split, dividend and spin-off, with commas; by default all
        format:
          type: string
          description: By default parquet, or what Accept names
          enum: [parquet, arrow, feather, csv, jsonl]
        start:
          type: string
          description: Only those that bear on the rows from this date or time on
        symbols:
          type: [array, 'null']
          description: By default, all
          items:
            type: string
    FileList:
      type: object
      properties:
        files:
          type: array
          items:
            $ref: '#/components/schemas/ResultFile'
        metadata:
          type: object
          additionalProperties:
            type: string
        rejects:
          $ref: '#/components/schemas/ResultFile'
          description: The malformed records, where there were any
    Finding:
      type: object
      properties:
        date:
          type: string
          format: date
          description: The trading day
        detail:
          type: string
        from:
          type: string
          format: date-time
        kind:
          type: string
          enum:
          - MISSING_SESSION
          - SHORT_SESSION
          - DUPLICATE
          - BAD_BAR
          - OUTLIER
          - UNEXPLAINED_JUMP
          - STALE
          - OUTSIDE_SESSION
        outcome:
          type: [string, 'null']
          description: 'Null until a repair has fetched it again: then CONFIRMED or KEPT'
        to:
          type: string
          format: date-time
      required: [date, detail, from, kind, to]
    Freshness:
      type: object
      description: How current the table is, by its coverage
      properties:
        completeUntil:
          type: string
          format: date-time
          description: Up to this instant, no symbol has a hole after its first range
        symbolsBehind:
          type: integer
          format: int32
          description: The symbols that lack such a day
        tradingDaysBehind:
          type: integer
          format: int32
          description: The trading days that have closed since. For crypto, days in UTC
      required: [completeUntil, symbolsBehind, tradingDaysBehind]
    Gap:
      type: object
      properties:
        cause:
          type: string
        from:
          type: string
          format: date-time
        messages:
          type: integer
          format: int64
        reason:
          type: [string, 'null']
        retryAt:
          type: string
          format: date-time
        state:
          type: string
          enum: [OPEN, FILLED, UNFILLED]
        to:
          type: [string, 'null']
          format: date-time
      required: [cause, from, messages, state]
    IcebergError:
      type: object
      properties:
        error:
          $ref: '#/components/schemas/IcebergErrorCause'
      required: [error]
    IcebergErrorCause:
      type: object
      properties:
        code:
          type: integer
          format: int32
        message:
          type: string
        type:
          type: string
          example: NoSuchTableException
      required: [code, message, type]
    ImportForm:
      type: object
      properties:
        file:
          type: string
          format: binary
          description: CSV, JSON, JSON Lines, Parquet or Arrow, as it is or in gzip, zstd or zip; or an .xlsx workbook
        request:
          oneOf:
          - $ref: '#/components/schemas/ImportRequest'
          - type: 'null'
      required: [file]
    ImportRequest:
      type: object
      example:
        output:
          format: parquet
      properties:
        columns:
          type: [object, 'null']
          additionalProperties:
            type: string
          description: For a column of the result, its name or number in the input
        dateFormat:
          type: string
          description: Such as dd/MM/yyyy
        dialect:
          $ref: '#/components/schemas/Dialect'
        file:
          type: string
          description: In a job's request, the name of the uploaded file
        kind:
          type: string
          description: Read the rows as trades or bars, into the columns of an extraction. Not with schema
          enum: [trades, bars]
        notify:
          type: [array, 'null']
          description: Names of webhooks, which hear of the job's end whatever it is
          items:
            type: string
        output:
          $ref: '#/components/schemas/Output'
        readMode:
          type: string
          description: By default DROPMALFORMED
          enum: [DROPMALFORMED, PERMISSIVE, FAILFAST]
        schema:
          type: string
          description: The columns to read, as in symbol STRING, price DOUBLE. Without it, types are inferred
        source:
          $ref: '#/components/schemas/RowSource'
        symbols:
          type: [array, 'null']
          description: 'With kind: only these. For rows without a symbol column, their one symbol'
          items:
            type: string
        timestampFormat:
          type: string
          description: Such as dd/MM/yyyy HH:mm:ss
        zone:
          type: string
          description: Of times written without one. By default UTC
    InputColumn:
      type: object
      properties:
        name:
          type: string
        role:
          type: string
          description: Its name in rows, or date or symbol_suffix. Absent if it is not read
        samples:
          type: array
          description: Its first values, as they are written
          items:
            type: string
        type:
          type: string
          description: As in a schema
      required: [name, samples]
    InputPreview:
      type: object
      description: How an input would be read, by its first records
      properties:
        columns:
          type: array
          items:
            $ref: '#/components/schemas/InputColumn'
        dialect:
          $ref: '#/components/schemas/Dialect'
        format:
          type: string
          enum: [csv, json, jsonl, xlsx, parquet, arrow, job, table]
        kind:
          type: string
          description: What the rows were taken for. An import has it only if its request has
          enum: [trades, bars]
        rows:
          type: array
          description: 'The first 20, as they were read: for candles, the trades or bars'
          items:
            type: object
            additionalProperties: {}
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        whole:
          type: boolean
          description: False if the input has more records than the 20,000 that were looked at
      required: [columns, format, rows, warnings, whole]
    Job:
      type: object
      properties:
        createdAt:
          type: string
          format: date-time
        error:
          oneOf:
          - $ref: '#/components/schemas/JobError'
          - type: 'null'
        expiresAt:
          type: [string, 'null']
          format: date-time
          description: When the job's files are removed
        finishedAt:
          type: [string, 'null']
          format: date-time
        id:
          type: string
        links:
          type: object
          additionalProperties:
            type: string
        notify:
          type: array
          description: The webhooks that hear of its end
          items:
            type: string
        progress:
          $ref: '#/components/schemas/Progress'
        request:
          type: object
          additionalProperties: {}
          description: The request as resolved
        result:
          oneOf:
          - $ref: '#/components/schemas/Result'
          - type: 'null'
        schedule:
          type: string
          description: The schedule that made the job
        source:
          type: string
          description: Where the rows come from
          example: alpaca
        startedAt:
          type: [string, 'null']
          format: date-time
        state:
          type: string
          enum: [QUEUED, RUNNING, SUCCEEDED, FAILED, CANCELLED]
        symbolCount:
          type: integer
          format: int32
          description: In a summary, how many symbols the request has. It shows the first 20
        type:
          type: string
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
      required: [createdAt, id, links, progress, request, source, state, type, warnings]
    JobError:
      type: object
      properties:
        code:
          type: string
          enum:
          - INVALID_REQUEST
          - LIMIT_EXCEEDED
          - UNAUTHORIZED
          - FORBIDDEN
          - NOT_FOUND
          - METHOD_NOT_ALLOWED
          - NOT_ACCEPTABLE
          - WRONG_STATE
          - IDEMPOTENCY_CONFLICT
          - TABLE_EXISTS
          - TABLE_MISMATCH
          - INVALID_SQL
          - QUERY_FAILED
          - QUERY_TIMEOUT
          - RESULT_EXPIRED
          - PRECONDITION_FAILED
          - BODY_TOO_LARGE
          - UNSUPPORTED_MEDIA_TYPE
          - QUEUE_FULL
          - TOO_MANY_READS
          - UNREADABLE_FILE
          - ALPACA_KEYS_MISSING
          - ALPACA_KEYS_REFUSED
          - ALPACA_FORBIDDEN
          - ALPACA_BAD_REQUEST
          - ALL_SYMBOLS_REJECTED
          - WAREHOUSE_NOT_SHARED
          - ALPACA_UNAVAILABLE
          - ALPACA_BAD_REPLY
          - MALFORMED_RECORD
          - STILL_FETCHING
          - KAFKA_UNAVAILABLE
          - PINOT_UNAVAILABLE
          - STORAGE_FULL
          - STORAGE_FAILED
          - INTERNAL_ERROR
        kind:
          type: string
          enum: [USER, UPSTREAM, INTERNAL]
        message:
          type: string
      required: [code, kind, message]
    JobList:
      type: object
      properties:
        jobs:
          type: array
          items:
            $ref: '#/components/schemas/Job'
        nextPageToken:
          type: [string, 'null']
      required: [jobs]
    MaintenanceRequest:
      type: object
      properties:
        notify:
          type: [array, 'null']
          description: Names of webhooks, which hear of the job's end whatever it is
          items:
            type: string
        olderThan:
          type: string
          description: For expireSnapshots, by default 7d, and removeOrphanFiles, by default 3d
        operation:
          type: string
          enum: [compact, expireSnapshots, removeOrphanFiles, rewriteManifests, rollback]
        retainLast:
          type: integer
          format: int32
          description: 'For expireSnapshots: keep at least this many. By default 1'
        snapshotId:
          type: string
          description: 'For rollback: the snapshot to make current'
      required: [operation]
    Output:
      type: object
      description: 'The form of the result: files, or with table an Iceberg table'
      properties:
        bucketBy:
          $ref: '#/components/schemas/Buckets'
        compression:
          type: string
          description: 'Parquet: zstd (default), snappy, gzip, none. Arrow and Feather: none (default), zstd. CSV and JSON
            Lines: none (default), gzip, zstd'
        format:
          type: string
          description: By default parquet
          enum: [parquet, arrow, feather, csv, jsonl]
        header:
          type: boolean
          description: Whether CSV starts with the column names. By default true
        maxRecordsPerFile:
          type: integer
          format: int64
        mode:
          type: string
          description: For a table that exists. Only an extraction can sync. By default errorIfExists
          enum: [errorIfExists, append, overwrite, ignore, sync]
        partitionBy:
          type: [array, 'null']
          description: 'Separate files by these: columns, or year, month, day or hour of one, as in day(time)'
          items:
            type: string
        refetch:
          type: boolean
          description: 'For a sync: fetch the range again, though the table holds it'
        sortBy:
          type: [array, 'null']
          description: Columns, each with an optional desc
          items:
            type: string
        table:
          type: string
          description: Write to this table, in place of files
    OwnSession:
      type: object
      description: Hours that cross midnight belong to the later date. Equal times mean 24 hours
      properties:
        from:
          type: string
          example: 1080
        to:
          type: string
          example: 1020
      required: [from, to]
    Preview:
      type: object
      properties:
        rows:
          type: array
          items:
            type: object
            additionalProperties: {}
      required: [rows]
    Problem:
      type: object
      description: An RFC 9457 problem
      properties:
        code:
          type: string
          enum:
          - INVALID_REQUEST
          - LIMIT_EXCEEDED
          - UNAUTHORIZED
          - FORBIDDEN
          - NOT_FOUND
          - METHOD_NOT_ALLOWED
          - NOT_ACCEPTABLE
          - WRONG_STATE
          - IDEMPOTENCY_CONFLICT
          - TABLE_EXISTS
          - TABLE_MISMATCH
          - INVALID_SQL
          - QUERY_FAILED
          - QUERY_TIMEOUT
          - RESULT_EXPIRED
          - PRECONDITION_FAILED
          - BODY_TOO_LARGE
          - UNSUPPORTED_MEDIA_TYPE
          - QUEUE_FULL
          - TOO_MANY_READS
          - UNREADABLE_FILE
          - ALPACA_KEYS_MISSING
          - ALPACA_KEYS_REFUSED
          - ALPACA_FORBIDDEN
          - ALPACA_BAD_REQUEST
          - ALL_SYMBOLS_REJECTED
          - WAREHOUSE_NOT_SHARED
          - ALPACA_UNAVAILABLE
          - ALPACA_BAD_REPLY
          - MALFORMED_RECORD
          - STILL_FETCHING
          - KAFKA_UNAVAILABLE
          - PINOT_UNAVAILABLE
          - STORAGE_FULL
          - STORAGE_FAILED
          - INTERNAL_ERROR
        detail:
          type: string
        kind:
          type: string
          enum: [USER, UPSTREAM, INTERNAL]
        status:
          type: integer
          format: int32
        suggestion:
          type: [object, 'null']
          additionalProperties: {}
          description: Where a file's columns were not understood, a whole request that would probably work
        title:
          type: string
        type:
          type: string
      required: [code, detail, kind, status, title, type]
    Progress:
      type: object
      properties:
        etaSeconds:
          type: [integer, 'null']
          format: int64
        fraction:
          type: number
          format: double
          description: From 0 to 1, by estimate
        requests:
          type: integer
          format: int64
          description: To Alpaca, retries included
        retries:
          type: integer
          format: int64
        rows:
          type: integer
          format: int64
        universe:
          $ref: '#/components/schemas/UniverseSize'
          description: Once the job's universe has been listed
        waiting:
          type: string
          description: Why the job is paused, while it is
      required: [fraction, requests, retries, rows]
    QueryRequest:
      type: object
      properties:
        notify:
          type: [array, 'null']
          description: Names of webhooks, which hear of the job's end whatever it is
          items:
            type: string
        output:
          $ref: '#/components/schemas/Output'
        sql:
          type: string
          description: One Spark SQL query over the service's tables, by their plain names
        timeout:
          type: string
          description: A shorter time limit than the service's own, such as 30s
      required: [sql]
    Result:
      type: object
      properties:
        bytes:
          type: integer
          format: int64
        counts:
          type: [object, 'null']
          additionalProperties:
            type: integer
            format: int64
          description: What maintenance did, such as removedFiles
        files:
          type: integer
          format: int32
        ignored:
          type: boolean
          description: True where the mode was ignore and the table exists
        rejects:
          type: integer
          format: int64
          description: Malformed records, where there were any
        replacedRows:
          type: integer
          format: int64
          description: The rows that an overwrite or a sync took out of the table
        rows:
          type: integer
          format: int64
          description: The rows that this job wrote
        snapshotId:
          type: string
          description: The job's commit, or the current one if it made none. A 64-bit number, as text because many JSON readers
            would round it
        table:
          type: string
          description: The table that the job wrote or maintained
    ResultFile:
      type: object
      properties:
        bytes:
          type: integer
          format: int64
        name:
          type: string
        partition:
          type: object
          additionalProperties:
            type: string
        rows:
          type: integer
          format: int64
        sha256:
          type: string
        url:
          type: string
      required: [bytes, name, rows, sha256, url]
    RowSource:
      type: object
      description: An earlier job or a table, in place of an uploaded file
      properties:
        job:
          type: string
          description: The id of a job that has succeeded
        table:
          type: string
    RowsRequest:
      type: object
      properties:
        adjustedAsOf:
          type: string
          description: The date whose prices are meant, by default today. Later actions are left out
        adjustment:
          type: string
          description: 'Adjusts raw bars of stocks: any of split, dividend and spin-off, with commas, or all'
        asof:
          type: string
          description: 'Stocks: symbols mean the securities that had those tickers on this date, with all their rows; - for
            whatever traded under them. By default, rows go by their stored symbol'
        columns:
          type: [array, 'null']
          description: In the order wanted; by default, all that are stored. Stocks also have security_id
          items:
            type: string
        end:
          type: string
          description: Inclusive. A date means that whole day
        format:
          type: string
          description: By default parquet, or what Accept names
          enum: [parquet, arrow, feather, csv, jsonl]
        limit:
          type: integer
          format: int64
          description: Only the first so many rows
          minimum: 0
        session:
          type: string
          description: Only the rows of these hours in New York; bars are counted off from their open
          enum: [all, regular, extended, overnight]
        snapshotId:
          type: string
          description: One from the table's snapshots; by default the current one
        start:
          type: string
          description: Inclusive. A date or a time, as in an extraction
        symbols:
          type: [array, 'null']
          description: By default, all
          items:
            type: string
        timeframe:
          type: string
          description: Joins bars into any multiple of their own, such as 90Min, 1Day, 1Week or 3Month
    Schedule:
      type: object
      properties:
        cron:
          type: string
        days:
          type: string
        declared:
          type: boolean
          description: Whether the settings define it, so that it cannot be replaced or deleted
        job:
          $ref: '#/components/schemas/ScheduleStep'
        lastSuccess:
          type: string
          format: date-time
          description: When a run last ended with all its jobs done
        links:
          type: object
          additionalProperties:
            type: string
        name:
          type: string
        nextTimes:
          type: array
          description: None while it is paused
          items:
            type: string
            format: date-time
        notify:
          type: array
          items:
            type: string
        overdue:
          type: boolean
          description: Whether a due time has gone too long without a success
        overdueAfter:
          type: string
        paused:
          type: boolean
        runs:
          type: array
          description: The latest, newest first
          items:
            $ref: '#/components/schemas/ScheduleRun'
        tables:
          type: array
          description: Those that its jobs write to
          items:
            type: string
        then:
          type: array
          items:
            $ref: '#/components/schemas/ScheduleStep'
        zone:
          type: string
      required:
      - cron
      - days
      - declared
      - job
      - links
      - name
      - nextTimes
      - notify
      - overdue
      - paused
      - runs
      - tables
      - then
      - zone
    ScheduleList:
      type: object
      properties:
        schedules:
          type: array
          items:
            $ref: '#/components/schemas/Schedule'
      required: [schedules]
    ScheduleRequest:
      type: object
      properties:
        cron:
          type: string
          description: Five fields, or six with seconds first
        days:
          type: string
          description: By default all
          enum: [all, trading]
        job:
          $ref: '#/components/schemas/ScheduleStep'
        notify:
          type: [array, 'null']
          description: Names of webhooks, which hear of the end of each job, and that the schedule is overdue
          items:
            type: string
        overdueAfter:
          type: string
          description: How long a due time may go without a success. By default two more due times, within 1m to 6h
        then:
          type: [array, 'null']
          description: Further jobs, each run once the one before has succeeded
          items:
            $ref: '#/components/schemas/ScheduleStep'
        zone:
          type: string
          description: Of the cron. By default America/New_York
      required: [cron, job]
    ScheduleRun:
      type: object
      properties:
        attempts:
          type: integer
          format: int32
          description: At the latest step
        code:
          type: string
          description: Of the latest failure
          enum:
          - INVALID_REQUEST
          - LIMIT_EXCEEDED
          - UNAUTHORIZED
          - FORBIDDEN
          - NOT_FOUND
          - METHOD_NOT_ALLOWED
          - NOT_ACCEPTABLE
          - WRONG_STATE
          - IDEMPOTENCY_CONFLICT
          - TABLE_EXISTS
          - TABLE_MISMATCH
          - INVALID_SQL
          - QUERY_FAILED
          - QUERY_TIMEOUT
          - RESULT_EXPIRED
          - PRECONDITION_FAILED
          - BODY_TOO_LARGE
          - UNSUPPORTED_MEDIA_TYPE
          - QUEUE_FULL
          - TOO_MANY_READS
          - UNREADABLE_FILE
          - ALPACA_KEYS_MISSING
          - ALPACA_KEYS_REFUSED
          - ALPACA_FORBIDDEN
          - ALPACA_BAD_REQUEST
          - ALL_SYMBOLS_REJECTED
          - WAREHOUSE_NOT_SHARED
          - ALPACA_UNAVAILABLE
          - ALPACA_BAD_REPLY
          - MALFORMED_RECORD
          - STILL_FETCHING
          - KAFKA_UNAVAILABLE
          - PINOT_UNAVAILABLE
          - STORAGE_FULL
          - STORAGE_FAILED
          - INTERNAL_ERROR
        due:
          type: string
          format: date-time
          description: For a run that catches up, or for skipped ones, the first of their times
        endedAt:
          type: string
          format: date-time
        jobs:
          type: array
          description: One for each step that has begun
          items:
            type: string
        message:
          type: string
        retryAt:
          type: string
          format: date-time
        skipped:
          type: integer
          format: int32
          description: How many due times in a row were skipped
        state:
          type: string
          enum: [running, retrying, succeeded, failed, cancelled, skipped]
        trigger:
          type: string
          enum: [due, catch_up, manual]
      required: [attempts, due, jobs, state, trigger]
    ScheduleStep:
      type: object
      properties:
        request:
          type: object
          additionalProperties: {}
          description: The body that its route takes. Maintenance names its table in the field table
        type:
          type: string
          description: A job's type, such as bars, candles or query
      required: [request, type]
    SecuritiesRequest:
      type: object
      properties:
        asof:
          type: string
          description: symbols mean the securities that had those tickers on this date, with all their tenures. Without symbols,
            the tenures of this date
        format:
          type: string
          description: By default parquet, or what Accept names
          enum: [parquet, arrow, feather, csv, jsonl]
        ids:
          type: [array, 'null']
          description: All tenures of these securities
          items:
            type: string
        symbols:
          type: [array, 'null']
          description: The holders of these tickers. By default, all that the service has met
          items:
            type: string
    SnapshotList:
      type: object
      properties:
        snapshots:
          type: array
          items:
            $ref: '#/components/schemas/TableSnapshot'
      required: [snapshots]
    StillFetching:
      type: object
      properties:
        code:
          type: string
          enum:
          - INVALID_REQUEST
          - LIMIT_EXCEEDED
          - UNAUTHORIZED
          - FORBIDDEN
          - NOT_FOUND
          - METHOD_NOT_ALLOWED
          - NOT_ACCEPTABLE
          - WRONG_STATE
          - IDEMPOTENCY_CONFLICT
          - TABLE_EXISTS
          - TABLE_MISMATCH
          - INVALID_SQL
          - QUERY_FAILED
          - QUERY_TIMEOUT
          - RESULT_EXPIRED
          - PRECONDITION_FAILED
          - BODY_TOO_LARGE
          - UNSUPPORTED_MEDIA_TYPE
          - QUEUE_FULL
          - TOO_MANY_READS
          - UNREADABLE_FILE
          - ALPACA_KEYS_MISSING
          - ALPACA_KEYS_REFUSED
          - ALPACA_FORBIDDEN
          - ALPACA_BAD_REQUEST
          - ALL_SYMBOLS_REJECTED
          - WAREHOUSE_NOT_SHARED
          - ALPACA_UNAVAILABLE
          - ALPACA_BAD_REPLY
          - MALFORMED_RECORD
          - STILL_FETCHING
          - KAFKA_UNAVAILABLE
          - PINOT_UNAVAILABLE
          - STORAGE_FULL
          - STORAGE_FAILED
          - INTERNAL_ERROR
        detail:
          type: string
        job:
          oneOf:
          - $ref: '#/components/schemas/Job'
            description: Absent while factors are being made
          - type: 'null'
        kind:
          type: string
          enum: [USER, UPSTREAM, INTERNAL]
        status:
          type: integer
          format: int32
        suggestion:
          type: [object, 'null']
          additionalProperties: {}
          description: Where a file's columns were not understood, a whole request that would probably work
        title:
          type: string
        type:
          type: string
      required: [code, detail, kind, status, title, type]
    Stream:
      type: object
      properties:
        bootstrapServers:
          type: [string, 'null']
          description: Where consumers find the topics
        createdAt:
          type: string
          format: date-time
        error:
          oneOf:
          - $ref: '#/components/schemas/StreamFailure'
          - type: 'null'
        finishedAt:
          type: [string, 'null']
          format: date-time
        gaps:
          type: array
          description: Times at which the socket was down
          items:
            $ref: '#/components/schemas/Gap'
        id:
          type: string
        links:
          type: object
          additionalProperties:
            type: string
        progress:
          $ref: '#/components/schemas/StreamProgress'
        request:
          $ref: '#/components/schemas/StreamRequest'
          description: The request as resolved
        source:
          type: string
          description: Where the rows come from; simulator and generator are not real
          example: alpaca
        state:
          type: string
          enum: [STARTING, RUNNING, STOPPING, STOPPED, COMPLETED, FAILED]
        tables:
          type: object
          additionalProperties:
            type: string
          description: The Iceberg table for each kind of event
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
      required: [createdAt, gaps, id, links, progress, request, source, state, tables, warnings]
    StreamFailure:
      type: object
      properties:
        code:
          type: string
          enum:
          - INVALID_REQUEST
          - LIMIT_EXCEEDED
          - UNAUTHORIZED
          - FORBIDDEN
          - NOT_FOUND
          - METHOD_NOT_ALLOWED
          - NOT_ACCEPTABLE
          - WRONG_STATE
          - IDEMPOTENCY_CONFLICT
          - TABLE_EXISTS
          - TABLE_MISMATCH
          - INVALID_SQL
          - QUERY_FAILED
          - QUERY_TIMEOUT
          - RESULT_EXPIRED
          - PRECONDITION_FAILED
          - BODY_TOO_LARGE
          - UNSUPPORTED_MEDIA_TYPE
          - QUEUE_FULL
          - TOO_MANY_READS
          - UNREADABLE_FILE
          - ALPACA_KEYS_MISSING
          - ALPACA_KEYS_REFUSED
          - ALPACA_FORBIDDEN
          - ALPACA_BAD_REQUEST
          - ALL_SYMBOLS_REJECTED
          - WAREHOUSE_NOT_SHARED
          - ALPACA_UNAVAILABLE
          - ALPACA_BAD_REPLY
          - MALFORMED_RECORD
          - STILL_FETCHING
          - KAFKA_UNAVAILABLE
          - PINOT_UNAVAILABLE
          - STORAGE_FULL
          - STORAGE_FAILED
          - INTERNAL_ERROR
        kind:
          type: string
          enum: [USER, UPSTREAM, INTERNAL]
        message:
          type: string
      required: [code, kind, message]
    StreamList:
      type: object
      properties:
        streams:
          type: array
          items:
            $ref: '#/components/schemas/Stream'
      required: [streams]
    StreamProgress:
      type: object
      properties:
        duplicates:
          type: integer
          format: int64
          description: Events that the output already had
        lag:
          type: integer
          format: int64
          description: Kafka records still to be flattened
        lastCommitAt:
          type: [string, 'null']
          format: date-time
        lastEventAt:
          type: [string, 'null']
          format: date-time
        rate:
          type: number
          format: double
          description: Rows a second, lately
        received:
          type: integer
          format: int64
          description: 'Messages read from the topic: rows + duplicates + rejects + skipped'
        rejects:
          type: integer
          format: int64
          description: Messages sent to the dead-letter topic
        rows:
          type: integer
          format: int64
          description: Rows committed, of all kinds
        rowsByKind:
          type: object
          additionalProperties:
            type: integer
            format: int64
        skipped:
          type: integer
          format: int64
          description: Events other than trades, in kafka-only
      required: [duplicates, lag, rate, received, rejects, rows, rowsByKind, skipped]
    StreamRequest:
      type: object
      properties:
        deadLetterTopic:
          type: string
          description: Gets the messages that cannot be read. By default named after the stream
        flattenedTopic:
          type: string
          description: Gets one object for each trade. By default named after the stream
        outputMode:
          type: string
          description: By default both
          enum: [both, kafka-only, iceberg-only, console-debug]
        partitions:
          type: integer
          format: int32
          description: Of topics that have to be created. By default 1
        replicationFactor:
          type: integer
          format: int32
          description: Of topics that have to be created; the cluster's default otherwise
        source:
          $ref: '#/components/schemas/StreamSource'
        startingOffsets:
          type: string
          description: Whether what the topic already holds is flattened too. By default latest
          enum: [latest, earliest]
        table:
          type: string
          description: The Iceberg table of trades, the stem of the others, and the Pinot table
        topic:
          type: string
          description: Holds JSON arrays of Alpaca messages. By default named after the stream
        trigger:
          type: string
          description: Time between micro-batches. By default 10s
      required: [source]
    StreamSource:
      type: object
      properties:
        assetClass:
          type: string
          description: 'alpaca, kafka: stocks or crypto, whose sizes are fractional'
        batchCount:
          type: integer
          format: int64
          description: 'generator: 0, the default, is endless'
        batchSize:
          type: integer
          format: int32
          description: 'generator: trades in a batch; 100 by default'
        channels:
          type: [array, 'null']
          description: 'alpaca: any of trades (default), quotes, bars, dailyBars, statuses, lulds'
          items:
            type: string
        columns:
          type: [object, 'null']
          additionalProperties:
            type: string
          description: 'replay of a file: its header for each of our column names'
        feed:
          type: string
          description: 'alpaca stocks: iex (default), sip, delayed_sip, boats, overnight or test'
        interval:
          type: string
          description: 'generator: time between batches; 1s by default'
        job:
          type: string
          description: 'replay: the id of an earlier job'
        location:
          type: string
          description: 'alpaca crypto: us by default'
        seed:
          type: integer
          format: int64
          description: generator
        speed:
          type: string
          description: 'replay: how many times faster than life, or max; 1 by default'
        symbols:
          type: [array, 'null']
          description: alpaca, generator
          items:
            type: string
        table:
          type: string
          description: 'replay: the name of a table'
        type:
          type: string
          enum: [alpaca, generator, replay, kafka]
      required: [type]
    SymbolCoverage:
      type: object
      properties:
        elsewhere:
          type: object
          additionalProperties:
            type: array
            items:
              $ref: '#/components/schemas/CoveredRange'
          description: By another ticker of the same company, the ranges whose rows are under that
        empty:
          type: boolean
          description: Whether Alpaca had no row in any of these ranges
        ranges:
          type: array
          description: Where the table has each of Alpaca's rows once
          items:
            $ref: '#/components/schemas/CoveredRange'
        securities:
          type: array
          description: 'Stocks: the securities whose rows these are. A ticker that was reused has several'
          items:
            $ref: '#/components/schemas/CoveredSecurity'
        symbol:
          type: string
          description: '* stands for rows that were fetched without naming symbols'
        unsettled:
          type: array
          description: Where it has rows that the next sync fetches again
          items:
            $ref: '#/components/schemas/CoveredRange'
      required: [empty, ranges, securities, symbol, unsettled]
    SymbolFindings:
      type: object
      properties:
        count:
          type: integer
          format: int32
        findings:
          type: array
          description: The latest 1000, oldest first
          items:
            $ref: '#/components/schemas/Finding'
        symbol:
          type: string
      required: [count, findings, symbol]
    SymbolReport:
      type: object
      properties:
        counts:
          type: object
          additionalProperties:
            type: integer
            format: int64
          description: All of the job's symbols by status, whatever the filter
        nextPageToken:
          type: [string, 'null']
        symbols:
          type: array
          items:
            $ref: '#/components/schemas/SymbolStatus'
      required: [counts, symbols]
    SymbolStatus:
      type: object
      properties:
        first:
          type: [string, 'null']
          description: The time of the earliest row; for corporate actions, its process date
        last:
          type: [string, 'null']
        reason:
          type: [string, 'null']
          description: Why there are no rows, or fewer than the table had
        rows:
          type: integer
          format: int64
        status:
          type: string
          enum: [COMPLETE, EMPTY, REJECTED, SET_ASIDE]
        symbol:
          type: string
      required: [rows, status, symbol]
    Table:
      type: object
      properties:
        bucketBy:
          $ref: '#/components/schemas/Buckets'
        bytes:
          type: integer
          format: int64
        columns:
          type: [array, 'null']
          items:
            $ref: '#/components/schemas/TableColumn'
        error:
          type: string
          description: In a list, why this table cannot be read; it then has only its name
        files:
          type: integer
          format: int64
        freshness:
          $ref: '#/components/schemas/Freshness'
        links:
          type: object
          additionalProperties:
            type: string
        location:
          type: string
        metadata:
          type: [object, 'null']
          additionalProperties:
            type: string
          description: 'What the rows are: source, dataset, timeframe, feed and the like'
        metadataLocation:
          type: string
          description: The current metadata file, from which any Iceberg reader can start
        name:
          type: string
        partitionBy:
          type: [array, 'null']
          items:
            type: string
        rows:
          type: integer
          format: int64
        snapshotId:
          type: string
          description: A 64-bit number, as text because many JSON readers would round it
        sortBy:
          type: [array, 'null']
          items:
            type: string
        updatedAt:
          type: string
          format: date-time
        upkeep:
          $ref: '#/components/schemas/Upkeep'
    TableColumn:
      type: object
      properties:
        name:
          type: string
        type:
          type: string
      required: [name, type]
    TableCoverage:
      type: object
      properties:
        nextPageToken:
          type: [string, 'null']
        snapshotId:
          type: [string, 'null']
        summary:
          $ref: '#/components/schemas/CoverageSummary'
        symbols:
          type: array
          items:
            $ref: '#/components/schemas/SymbolCoverage'
        table:
          type: string
      required: [summary, symbols, table]
    TableFindings:
      type: object
      properties:
        counts:
          type: object
          additionalProperties:
            type: integer
            format: int64
          description: By kind, of all symbols, whatever the filter
        nextPageToken:
          type: [string, 'null']
        symbols:
          type: array
          items:
            $ref: '#/components/schemas/SymbolFindings'
        table:
          type: string
      required: [counts, symbols, table]
    TableList:
      type: object
      properties:
        tables:
          type: array
          items:
            $ref: '#/components/schemas/Table'
      required: [tables]
    TableSnapshot:
      type: object
      properties:
        addedRows:
          type: integer
          format: int64
        committedAt:
          type: string
          format: date-time
        current:
          type: boolean
        operation:
          type: string
        parentId:
          type: [string, 'null']
        removedRows:
          type: integer
          format: int64
        rows:
          type: integer
          format: int64
        snapshotId:
          type: string
          description: A 64-bit number, as text because many JSON readers would round it
        writer:
          type: [string, 'null']
          description: The id of the job or stream that made it
      required: [addedRows, committedAt, current, operation, removedRows, rows, snapshotId]
    Universe:
      type: object
      description: 'In place of symbols: those that Alpaca lists when the job starts'
      properties:
        attributes:
          type: [array, 'null']
          description: Assets with any of these, such as has_options
          items:
            type: string
        exchanges:
          type: [array, 'null']
          description: 'Stocks: any of AMEX, ARCA, BATS, NASDAQ, NYSE and OTC. By default all but OTC'
          items:
            type: string
        expirationFrom:
          type: string
          description: 'Options: a date; by default that of start'
        expirationTo:
          type: string
        status:
          type: string
          description: By default active; for options, all
          enum: [active, inactive, all]
        strikeFrom:
          type: number
          minimum: 0
        strikeTo:
          type: number
          minimum: 0
        type:
          type: string
          enum: [call, put]
        underlyings:
          type: [array, 'null']
          description: 'Options: the stocks whose contracts are meant'
          items:
            type: string
    UniverseSize:
      type: object
      properties:
        setAside:
          type: integer
          format: int32
          description: Entries of Alpaca's list that its data API would refuse
        symbols:
          type: integer
          format: int32
      required: [setAside, symbols]
    Upkeep:
      type: object
      description: What the service does to the table by itself
      properties:
        enabled:
          type: boolean
          description: Whether it compacts, expires snapshots and removes orphan files. By default true
        maxSnapshots:
          type: integer
          format: int32
          description: Past this many, the oldest snapshots expire sooner, but none that was current in the last hour
        retention:
          type: string
          description: How long a snapshot stays once it is no longer current. Without it, for ever
          example: 30d
    Warning:
      type: object
      properties:
        code:
          type: string
          description: A stream also warns of a failure that it is outliving, under that failure's code
          enum:
          - END_MOVED
          - SYMBOLS_REJECTED
          - SYMBOLS_EMPTY
          - SYMBOL_AMBIGUOUS
          - MALFORMED_RECORDS
          - ROWS_REORDERED
          - ROWS_OVERLAP
          - TABLE_EXISTS
          - SYMBOL_REUSED
          - SYMBOL_RENAMED
          - NAMES_UNCONFIRMED
          - HISTORY_KEPT
          - HISTORY_PENDING
          - HISTORY_UNTRACED
          - HISTORY_SHORTENED
          - OUTSIDE_COVERAGE
          - SESSIONS_MISSING
          - BARS_INCONSISTENT
          - PERIODS_PARTIAL
          - ADJUSTMENT_DOUBTFUL
          - ACTIONS_AFTER_ASOF
          - AUDIT_FINDINGS
          - AUDIT_PARTIAL
          - ASSUMPTIONS_BROKEN
          - ENCODING_GUESSED
          - LINES_SKIPPED
          - NO_HEADER
          - NO_ROWS
          - DECIMAL_MARK_ASSUMED
          - SPREADSHEET_DAMAGE
          - NANOSECONDS_CUT
          - COLUMN_KEPT_AS_TEXT
          - COLUMNS_RENAMED
          - COLUMNS_LEFT_OUT
          - COLUMNS_EMPTY
          - YEAR_ASSUMED
          - LAYOUT_ASSUMED
          - BARS_REPEATED
          - NO_CANDLES
          - TRADES_DROPPED
          - SYMBOLS_ALIKE
          - SIZES_MISSING
          - CONDITIONS_IGNORED
          - ZONE_IGNORED
          - WIDTH_AMBIGUOUS
          - ZERO_PRICES
          - TRADES_REPEATED
          - RECONNECTING
          - GAP_UNFILLED
          - MESSAGES_REJECTED
          - RECORDS_LOST
          - PINOT_UNAVAILABLE
          - INVALID_REQUEST
          - LIMIT_EXCEEDED
          - UNAUTHORIZED
          - FORBIDDEN
          - NOT_FOUND
          - METHOD_NOT_ALLOWED
          - NOT_ACCEPTABLE
          - WRONG_STATE
          - IDEMPOTENCY_CONFLICT
          - TABLE_MISMATCH
          - INVALID_SQL
          - QUERY_FAILED
          - QUERY_TIMEOUT
          - RESULT_EXPIRED
          - PRECONDITION_FAILED
          - BODY_TOO_LARGE
          - UNSUPPORTED_MEDIA_TYPE
          - QUEUE_FULL
          - TOO_MANY_READS
          - UNREADABLE_FILE
          - ALPACA_KEYS_MISSING
          - ALPACA_KEYS_REFUSED
          - ALPACA_FORBIDDEN
          - ALPACA_BAD_REQUEST
          - ALL_SYMBOLS_REJECTED
          - WAREHOUSE_NOT_SHARED
          - ALPACA_UNAVAILABLE
          - ALPACA_BAD_REPLY
          - MALFORMED_RECORD
          - STILL_FETCHING
          - KAFKA_UNAVAILABLE
          - STORAGE_FULL
          - STORAGE_FAILED
          - INTERNAL_ERROR
        message:
          type: string
      required: [code, message]
    Webhook:
      type: object
      properties:
        events:
          type: array
          items:
            type: string
            enum:
            - job.succeeded
            - job.succeeded_with_warnings
            - job.failed
            - job.cancelled
            - schedule.overdue
            - stream.failed
            - stream.gap
            - test
        lastDelivered:
          type: [string, 'null']
          format: date-time
        lastError:
          type: [string, 'null']
          description: Why the newest notice has not arrived, if it has not
        name:
          type: string
        pending:
          type: integer
          format: int64
          description: Notices that it has yet to take
        signed:
          type: boolean
          description: Whether it has a secret
      required: [events, name, pending, signed]
    WebhookList:
      type: object
      properties:
        webhooks:
          type: array
          items:
            $ref: '#/components/schemas/Webhook'
      required: [webhooks]
  securitySchemes:
    apiKey:
      description: One of tickyard.api-keys, where any are set
      scheme: bearer
      type: http
