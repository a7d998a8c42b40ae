/** @jest-environment jsdom */
import 'zone.js';
import '@angular/compiler';
import { provideZoneChangeDetection } from '@angular/core';
import { describeAngular } from './suite';

describeAngular(provideZoneChangeDetection());
